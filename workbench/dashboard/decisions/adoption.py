"""Adopting a plan, and whether the containers that were adopted still fit."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

import streamlit as st

from lfp import Instance, Result, adopt, fewest_changes
from lfp.analysis.recommend import Recommendation, carried_out
from lfp.analysis.repacking.changes import Changes
from store import HistoryError
from workbench.analyses import today_of
from workbench.dashboard.decisions.case import Case, small_print
from workbench.dashboard.elements import plain
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit, what_ifs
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


def offer(case: Case, result: Result, words: str) -> None:
    """A button that adopts this plan, unless that would change nothing."""
    pairs = zip(case.plant.items, result.plan or (), strict=False)
    if any(item.current_container != row.container for item, row in pairs):
        _button(case, words, _HINT, lambda: adopt(case.plant, result.plan))


def offer_all(case: Case, found: Recommendation) -> None:
    """A purchase joins the plant's fleet, unless a what-if has put another in that one's place."""
    if not found.buy:
        offer(case, found.result, "Adopt this plan")
    elif not {"fleet", "fleet_factor"} & set(what_ifs(case.scenario)):
        hint = f"{_HINT} Its fleet includes the purchase."
        _button(case, "Adopt this plan", hint, lambda: carried_out(case.plant, found))


def _button(case: Case, words: str, hint: str, version: Callable[[], Instance]) -> None:
    def take() -> None:
        case.renew(new := version(), adopted=True)
        case.visit.state(_Adoptions).dates.pop(new.digest, None)
        finding = changes.adopted(case.plant, new, case.scenario, None)
        case.notebook.write(new, case.scenario, finding)
        st.toast(plain(finding.sentence), icon=":material/check:")

    hint += _WHAT_IF * bool(what_ifs(case.scenario))
    st.button(words, words, hint, take, icon=":material/task_alt:")


def adopt_button(visit: Visit, answer: Solution) -> None:
    offer(Case(visit, answer), answer.result, "Adopt this plan")


def standing(case: Case) -> None:
    """Whether today's containers fit this very horizon: said if they do not, or were adopted."""
    horizon = case.scenario.replace(long_run=None)
    if not (today := today_of(case.plant, horizon)):
        return
    adopted = _adopted_on(case)
    if today.fits:
        if adopted:
            kept = Changes(0, (), 0.0, True, True, horizon, today.result)
            words = changes.standing(case.plant, horizon, kept, adopted).sentence
            st.markdown(f":green[:material/check_circle:] {plain(words)}")
        return
    if not (found := case.work("fewest changes", fewest_changes, alone=True, scenario=horizon)):
        return
    finding = case.note(changes.standing(case.plant, horizon, found, adopted))
    st.warning(
        f"**{plain(finding.sentence)}** {plain(' '.join(found.broken))}", icon=":material/warning:"
    )
    if found.changes:
        with st.expander("The fewest changes that fit this horizon"):
            case.rows(finding, most=6)
            small_print(finding, skip=len(found.broken))
            offer(case, found.result, "Adopt only these")


def _adopted_on(case: Case) -> datetime | None:
    dates, digest = case.visit.state(_Adoptions).dates, case.plant.digest
    if digest not in dates:
        with suppress(HistoryError):
            adoption = case.visit.history.adoption(digest)
            dates[digest] = adoption.adopted if adoption else None
    return dates.get(digest)
