"""The JSON form of what an analysis found."""

from dataclasses import fields, is_dataclass
from typing import Any, ClassVar

from lfp.result import Result
from lfp.scenario import Scenario


class Record:
    """A dataclass whose JSON holds its fields and its `derived` properties, but no whole plan."""

    derived: ClassVar[tuple[str, ...]] = ()

    @property
    def answered(self) -> bool:
        """Whether the question got an answer: for most, a plan."""
        return bool(vars(self)["result"].plan)

    def to_dict(self) -> dict[str, Any]:
        assert is_dataclass(self)
        names = [*(one.name for one in fields(self)), *self.derived]
        return {name: _plain(getattr(self, name)) for name in names}


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return {key: _plain(getattr(value, key)) for key in _OF_A_RESULT}
    if isinstance(value, Record | Scenario):
        return value.to_dict()
    return [_plain(one) for one in value] if isinstance(value, tuple) else value


_OF_A_RESULT = ("status", "cost", "bound", "gap", "reasons", "warnings")
