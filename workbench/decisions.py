"""Every decision, declared once. Its command, its place in the exports and its tab follow.

A new decision is a function in `lfp/analysis/`, a function in `workbench/findings/` that words
what it returns, and an entry here. They are named, not imported, so that commands start fast.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any


@dataclass(frozen=True)
class Option:
    """A keyword of a decision's function. One that is not given keeps the function's default."""

    name: str
    kind: type
    help: str
    metavar: str | None = None
    required: bool = False


@dataclass(frozen=True)
class Decision:
    """`topics` are those of its findings, in reading order, and `page` has its tab.

    A command that does more than call `function` once names its `steps`, and their `extras`.
    """

    command: str
    title: str
    help: str
    function: str
    finding: str
    topics: tuple[str, ...]
    page: str | None = None
    options: tuple[Option, ...] = ()
    steps: str | None = None
    extras: tuple[Option, ...] = ()

    @property
    def analysis(self) -> Callable[..., Any]:
        return resolve_name(self.function)

    @property
    def wording(self) -> Callable[..., Any]:
        return resolve_name(f"workbench.findings.{self.finding}")


_LOSS = Option("loss", float, "Lost each year, such as 0.03.", "SHARE")
DECISIONS = [  # in reading order
    Decision(
        "recommend",
        "Recommendation",
        "Say what to repack and to buy, what that saves, and how often it is short.",
        "lfp:recommend",
        "recommendation:recommendation",
        topics=("recommendation",),
        options=(
            Option("life", float, "How long a container lasts.  [default: 5]", "YEARS"),
            _LOSS,
            Option("budget", float, "The most to spend. With 0, nothing is bought."),
            Option("horizon", bool, "Plan for the horizon alone, not for the long run."),
        ),
    ),
    Decision(
        "ways-out",
        "Ways out",
        "Find the choices of a plant that has no plan, each with its price.",
        "lfp:ways_out",
        "ways_out:ways_out",
        topics=("standing", "ways"),
        options=(
            Option("life", float, "Of a container, to rank purchases.  [default: 5]", "YEARS"),
        ),
    ),
    Decision(
        "risk",
        "How often it holds",
        "Find how often the best plan holds when demand varies.",
        "lfp:risk",
        "risk:risk",
        topics=("risk", "target"),
        page="Fleet",
        options=(
            Option("part_noise", float, "Each part's variation: 0.05, or the long run's.", "SHARE"),
            Option("plant_noise", float, "That of all together: 0, or the long run's.", "SHARE"),
            Option("draws", int, "How many times to draw the demand.  [default: 1000]"),
            Option("seed", int, "The seed of the draws."),
        ),
        steps="risk",
        extras=(Option("target", float, "Price two ways to hold this often.", "SHARE"),),
    ),
    Decision(
        "backtest",
        "The backtest",
        "Choose containers on the first half of the periods, and replay them on the second.",
        "lfp:backtest",
        "backtest:backtest",
        topics=("backtest",),
    ),
    Decision(
        "buy",
        "What to buy",
        "Find the containers that are worth buying, and when they pay back.",
        "lfp:buy",
        "purchases:purchase",
        topics=("purchase", "budgets"),
        page="Fleet",
        options=(
            Option("life", float, "How long a container lasts.", "YEARS", required=True),
            _LOSS,
            Option("budget", float, "The most to spend."),
        ),
        steps="buy",
        extras=(Option("curve", bool, "Also the best for each budget."),),
    ),
    Decision(
        "min-fleet",
        "Smallest fleet",
        "Find the smallest fleet that has a plan.",
        "lfp:min_fleet",
        "fleet:smallest",
        topics=("smallest",),
        page="Fleet",
        options=(
            Option("container", str, "Shrink only this type.", "ID"),
            Option("by", str, "count, the default; or value: the fleet that costs least to buy."),
        ),
    ),
    Decision(
        "changes",
        "What to change first",
        "Find which parts to repack first. By itself, it shows the saving for each number.",
        "lfp:first_changes",
        "changes:first",
        topics=("adopted", "changes", "curve"),
        options=(Option("count", int, "List the best changes, at most this many."),),
        steps="changes",
        extras=(
            Option("mend", bool, "List the fewest that give a plan."),
            Option("adopt", Path, "Write the plant with these changes made.", "FILE"),
            Option("no_save", bool, "Do not record the adoption in the history."),
        ),
    ),
    Decision(
        "limits",
        "What the limits cost",
        "Find what each limit that binds costs.",
        "lfp:limit_costs",
        "limit_costs:costs",
        topics=("limits",),
        options=(Option("most", int, "How many single limits to price.  [default: 8]"),),
    ),
]


def topics() -> list[str]:
    """Of all findings, in reading order."""
    return [topic for decision in DECISIONS for topic in decision.topics]
