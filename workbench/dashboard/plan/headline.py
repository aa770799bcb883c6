"""What a plan comes to: the sentence that a manager would repeat, and its figures."""

from typing import Any

import streamlit as st

from lfp.errors import listing
from lfp.tables.view import View
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.result_status import Apply
from workbench.dashboard.solve_cache import Solution
from workbench.wording import Money

CARD: dict[str, Any] = {"delta_arrow": "off", "border": True, "height": "stretch"}
QUIET: dict[str, Any] = CARD | {"delta_color": "off"}


def in_time(view: View, amount: float) -> str:
    """By the year where the plant gives one, and otherwise over its horizon."""
    cash, periods = Money.of(view.instance), view.instance.periods
    if yearly := cash.yearly(amount):
        return f"about {yearly}"
    return f"{cash(amount)} {wording.horizon(periods)}"


def sentence(answer: Solution) -> str:
    view = answer.view
    saved, changed = answer.saving, int(view.parts["Changed"].sum())
    moved = wording.count(changed, "part")
    if saved and saved > 0 and changed:
        return f"Repacking {moved} saves {in_time(view, saved)}."
    if saved == 0 and answer.result.status == "optimal" and not answer.task.scenario.overrides():
        return "Today's containers are already the cheapest choice."
    repacked = f", with {moved} repacked" if changed else ""
    return f"Feeding the line costs {in_time(view, view.report.cost)}{repacked}."


def cost_title(view: View) -> str:
    return plain(f"Total cost {wording.horizon(view.instance.periods)}")


def cost_figure(view: View) -> None:
    cash = Money.of(view.instance)
    note = cash.yearly(view.report.cost) or None
    st.metric(cost_title(view), plain(cash(view.report.cost)), note and plain(note), **QUIET)


def saving_figure(answer: Solution) -> None:
    view = answer.view
    cash, saved, today = Money.of(view.instance), answer.saving, answer.today
    if today and saved is not None:
        moved = wording.count(view.parts["Changed"].sum(), "part")
        st.metric(
            "Saving against today",
            plain(cash(saved)),
            f"{wording.percent(saved / (today.cost or 1))}, changing {moved}",
            "green" if saved > 0 else "off",
            help=plain(f"Today's containers cost at best {cash(today.cost)}."),
            **CARD,
        )
    elif today:
        st.metric("Saving against today", "–", wording.no_saving(today.fits), **QUIET)
    else:
        hint = "Give each part a current container, among its packaging, on the Data page."
        st.metric(
            "Saving against today", "–", "today's containers are not known", **QUIET, help=hint
        )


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
