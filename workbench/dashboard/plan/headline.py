"""The small print under a plan's figures."""

import streamlit as st

from lfp.errors import listing
from lfp.tables.view import View
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.result_status import Apply
from workbench.wording import Money


def small_print(view: View, baseline: View | None = None) -> None:
    """What the cost is made of, and what a yearly figure assumes."""
    cash, before = Money.of(view.instance), baseline.report.breakdown if baseline else {}
    shares = []
    for key, amount in view.report.breakdown.items():
        change = round(amount - before.get(key, amount), 6)
        if amount or change or key in ("trips", "holding"):
            moved = f" ({cash(change, '+')})" if change else ""
            shares.append(f"{wording.COSTS[key]} {cash(amount)}{moved}.")
    st.caption(plain(" ".join([*shares, wording.YEARLY_CAVEAT] if cash.horizons else shares)))


def rented(view: View) -> None:
    slot = st.empty()  # a note keeps its place, or the next would stand twice while the page runs
    if counts := view.report.rented:
        slot.info(plain(f"Rent these: {listing(f'{n:,} {name}' for name, n in counts.items())}."))


def estimates(view: View, apply: Apply) -> None:
    """How many choices nobody has packed yet."""
    slot = st.empty()
    if not (count := int(view.parts["Estimated"].sum())):
        return
    with slot.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":orange[:material/straighten:] The capacity is an estimate for "
            f"{wording.count(count, 'part')}, marked in the plan table. Pack one of each first.",
            width="content",
        )
        if st.button("Plan without estimates", type="tertiary", icon=":material/arrow_forward:"):
            scenario = view.problem.scenario
            apply(scenario.replace(ignore=[*scenario.ignore, "estimated"]))
