"""Who leads a race, in a sentence and in a line for each run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from lfp import Result
from lfp.result import TracePoint
from lfp.search import PROVEN
from store.records import ACTIVE
from workbench import wording
from workbench.dashboard import shell
from workbench.dashboard.elements import plain

STATUSES = {
    "optimal": "Proven optimal",
    "feasible": "Checked plan",
    "infeasible": "No plan exists",
    "no_solution": "No plan found",
    "relaxed": "Bound only",
}
_WIDTHS = (2.2, 2.1, 1.7, 1.7, 1.4, 1.5, 1.2, 2.1)
_HEADS = ("Run", "State", "Cost", "Bound", "Gap", "Above optimum", "Time")
# On a phone Streamlit stacks the columns, so each run becomes a card whose cells have labels.
_CELL = "[class*=st-key-racer-] [data-testid=stColumn]"
_LABELS = "".join(
    f'{_CELL}:nth-child({n})::before {{ content: "{head}" }}' for n, head in enumerate(_HEADS, 1)
)
_STYLE = f"""<style>@media (max-width: 640px) {{
.st-key-heads {{ display: none }}
[class*=st-key-racer-] {{ border-top: 1px solid #8A94A0; padding-top: 0.5rem }}
{_CELL} {{ display: grid; grid-template-columns: 8rem 1fr }}
{_CELL}::before {{ opacity: 0.7 }}
{_LABELS}
}}</style>"""


@dataclass(frozen=True)
class Racer:
    title: str
    state: str
    result: Result
    error: str
    run: str | None
    stop: Callable[[], None]


def outcome(state: str, status: str | None, warnings: Sequence[str] = ()) -> str:
    words = STATUSES[status] if state == "finished" and status else state.capitalize()
    return f"{words}, with a warning" if warnings else words


def headline(racers: Sequence[Racer], optimum: float | None, cash: wording.Money) -> str:
    """The cheapest plan leads. Among equals a proof does, and then the first to have found it."""
    is_live = any(racer.state in ACTIVE for racer in racers)
    if proofs := [racer for racer in racers if racer.result.proven]:
        first = min(proofs, key=lambda racer: racer.result.seconds)
        cost = first.result.cost
        what = "that no plan exists" if cost is None else f"the optimum, {cash(cost)},"
        return f"{first.title} proved {what} in {first.result.seconds:.1f} s."
    costs = [racer.result.cost for racer in racers if racer.result.cost is not None]
    if not costs:
        bounds = [racer.result.bound for racer in racers if racer.result.bound is not None]
        floor = f" None costs less than {cash(max(bounds))}." if bounds else ""
        return ("No plan yet." if is_live else "No run ended with a plan.") + floor
    best = min(costs)

    def found_after(racer: Racer) -> float:
        points: list[TracePoint | Result] = [*racer.result.trace, racer.result]
        as_good = (
            p.seconds for p in points if p.cost is not None and p.cost <= best * (1 + PROVEN)
        )
        return min(as_good, default=float("inf"))

    leader = min(racers, key=found_after)
    verb = "leads at" if is_live else "found the best plan," if len(racers) > 1 else "reached"
    if not optimum:
        return f"{leader.title} {verb} {cash(best)}."
    above = best / optimum - 1
    standing = f"{wording.percent(above)} above the optimum"
    if above <= PROVEN:
        standing = "the optimum, though it has not proved it"
    return f"{leader.title} {verb} {cash(best)}: {standing}."


def standings(racers: Sequence[Racer], optimum: float | None, cash: wording.Money) -> None:
    st.html(_STYLE)
    layout = st.container(key="heads").columns(_WIDTHS, gap="xsmall", vertical_alignment="bottom")
    for column, head in zip(layout, _HEADS, strict=False):
        column.caption(head)
    for n, racer in enumerate(racers):
        result = racer.result
        above = max(0, result.cost / optimum - 1) if optimum and result.cost is not None else None
        cells = (
            racer.title,
            outcome(racer.state, result.status, result.warnings),
            cash(result.cost),
            cash(result.bound),
            *("–" if share is None else wording.percent(share) for share in (result.gap, above)),
            f"{result.seconds:.1f} s",
        )
        *columns, last = st.container(key=f"racer-{n}").columns(
            _WIDTHS, gap="xsmall", vertical_alignment="center"
        )
        for column, cell in zip(columns, cells, strict=True):
            column.text(cell)
        if racer.state in ACTIVE:
            last.button(
                "Stop", key=f"stop {n} {racer.run}", on_click=racer.stop, icon=":material/stop:"
            )
        elif racer.run and (result.plan or result.reasons):
            label = "Open plan" if result.plan else "See why"
            last.page_link(
                shell.page("plan"), label=f":primary[{label}]", query_params={"run": racer.run}
            )
        for note in filter(None, (racer.error, result.details.get("start"))):
            st.caption(f"{plain(racer.title)}: {plain(note)}")
