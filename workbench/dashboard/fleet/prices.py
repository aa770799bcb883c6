"""Asking for prices, and for the length of a year, where they are wanted."""

import pandas as pd
import streamlit as st

from lfp import limits
from workbench import wording
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.elements import label
from workbench.dashboard.fleet.choices import fullest_first

_FIELDS = 6  # with more types than this, a table takes the place of the fields
_MOST = float(limits.LARGEST)


def form(case: Case) -> None:
    """Saving makes a new version of the plant."""
    plant = case.plant
    with st.form(f"prices {plant.digest}", border=False):
        prices = _prices(case)
        with st.container(horizontal=True):
            per_year = st.number_input(
                "Periods in a year",
                1.0,
                _MOST,
                plant.periods_per_year and max(plant.periods_per_year, 1.0),
                1.0,
                "%g",
                help="240 for working days, 365 for calendar days, 52 for weeks.",
                placeholder="Such as 240",
                width=210,
            )
            currency = st.text_input(
                "Currency", plant.currency or "", placeholder="Such as EUR", width=210
            )
        st.caption("A type with no price cannot be bought. This makes a new version of the plant.")
        if not st.form_submit_button("Use these prices", type="primary"):
            return
    if per_year is None or all(price is None for price in prices.values()):
        st.error("Give the periods in a year, and a price for at least one type.")
        return
    kinds = [kind.replace(price=prices[kind.id]) for kind in plant.containers]
    priced = plant.replace(containers=kinds, periods_per_year=per_year, currency=currency.strip())
    case.renew(priced, adopted=False)
    st.rerun()


def _prices(case: Case) -> dict[str, float | None]:
    known = {kind.id: kind.price for kind in case.plant.containers}
    if len(known) <= _FIELDS:
        with st.container(horizontal=True):
            return {name: _field(f"Price of {name}", price) for name, price in known.items()}
    names = fullest_first(case)
    title = wording.Money.of(case.plant).heading("Price")
    edited = st.data_editor(
        pd.DataFrame({"Container": names, "Price": pd.Series(map(known.get, names), dtype=float)}),
        hide_index=True,
        disabled=["Container"],
        column_config={
            "Container": "Container, fullest first",
            "Price": st.column_config.NumberColumn(title, min_value=0, max_value=_MOST),
        },
        placeholder="–",
        height=260,
        width=520,
    )
    otherwise = _field("Price of every other type", None)
    typed = zip(names, edited["Price"].tolist(), strict=True)
    return {name: otherwise if pd.isna(price) else price for name, price in typed}


def _field(title: str, price: float | None) -> float | None:
    return st.number_input(label(title), 0.0, _MOST, price, 1.0, key=f"{title} {price}", width=210)
