"""One answer, ready to be read."""

from dataclasses import asdict, dataclass
from typing import Any

Topic = str  # one of `workbench.decisions.topics`
Cell = str | int | float | None


@dataclass(frozen=True)
class Finding:
    """Plain text, which each medium must escape. `rows` is a table, with its header first.

    `sentence` is what a manager would repeat, and `context` names the what-if behind it.
    """

    topic: Topic
    title: str
    sentence: str
    details: tuple[str, ...] = ()
    rows: tuple[tuple[Cell, ...], ...] = ()
    context: str = ""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
