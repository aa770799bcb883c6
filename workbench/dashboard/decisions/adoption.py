"""Adopting a plan, and whether the containers that were adopted still hold."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

import streamlit as st

from lfp import Result, adopt, fewest_changes
from lfp.analysis.repacking.changes import Changes
from lfp.analysis.repacking.today import has_current_containers
from lfp.analysis.risk.holds import Risk
from store import HistoryError
from workbench.dashboard.decisions.case import Case, small_print
from workbench.dashboard.elements import plain
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.findings import changes

_HINT = (
    "Makes these containers the current ones, in a new version of the plant. They carry over to "
    "its next export. This version stays in the list of plants."
)
_WHAT_IF = " The plan counts on this what-if, and the plant's own figures stay as they are."


@dataclass
class _Adoptions:
    """When each plant's containers were adopted, so that the history is asked only once."""

    dates: dict[str, datetime | None] = field(default_factory=dict)


def offer(
    case: Case,
    result: Result,
    words: str,
    saving: float | None,
    tested: Risk | None = None,
    primary: bool = True,
) -> None:
    """A button that adopts this plan, unless that would change nothing."""
    pairs = zip(case.plant.items, result.plan or (), strict=False)
    if all(item.current_container == row.container for item, row in pairs):
        return

    def take() -> None:
        new = adopt(case.plant, result.plan)
        case.renew(new, adopted=True)
        case.visit.state(_Adoptions).dates.pop(new.digest, None)
        finding = changes.adopted(case.plant, new, case.scenario, saving, tested)
        case.notebook.write(new, case.scenario, finding)
        st.toast(plain(finding.sentence), icon=":material/check:")

    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    hint = _HINT + _WHAT_IF * bool(case.scenario.overrides())
    st.button(words, words, hint, take, type=kind, icon=":material/task_alt:")


def adopt_button(visit: Visit, answer: Solution) -> None:
    case = Case(visit, answer)
    offer(case, case.result, "Adopt this plan", saving_of(case, case.result), primary=False)


def saving_of(case: Case, result: Result) -> float | None:
    """Against today's containers, if they hold."""
    return today.saving(result) if (today := case.answer.today) else None


def standing(visit: Visit, answer: Solution) -> None:
    case = Case(visit, answer)
    if not has_current_containers(case.plant) or not (found := _standing(case)):
        return
    finding = case.note(changes.standing(case.plant, case.scenario, found, _adopted_on(case)))
    adopted = case.notebook.read(case.plant, case.scenario, None).get("adopted")
    if found.today_holds:
        words = f"{finding.sentence} {adopted.sentence}" if adopted else finding.sentence
        st.markdown(f":green[:material/check_circle:] {plain(words)}")
        return
    st.warning(
        f"**{plain(finding.sentence)}** {plain(' '.join(found.broken))}", icon=":material/warning:"
    )
    if found.changes:
        with st.expander("The changes that mend it", expanded=len(found.changes) <= 5):
            case.rows(finding, most=6)
            small_print(finding, skip=len(found.broken))
            offer(case, found.result, "Adopt the mend", None)


def _adopted_on(case: Case) -> datetime | None:
    dates, digest = case.visit.state(_Adoptions).dates, case.plant.digest
    if digest not in dates:
        with suppress(HistoryError):
            adoption = case.visit.history.adoption(digest)
            dates[digest] = adoption.adopted if adoption else None
    return dates.get(digest)


def _standing(case: Case) -> Changes | None:
    """The answer itself tells, unless today's containers break a limit on their best deliveries."""
    result = case.result
    if result.status == "infeasible":
        return Changes(None, (), None, False, True, case.scenario, result)
    if result.plan and (today := case.answer.today) and today.fits:
        return Changes(0, (), 0.0, True, True, case.scenario, result)
    return case.work("mend", fewest_changes)
