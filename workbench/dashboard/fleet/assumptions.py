"""Inputs for what the visit assumes. Every page then works with them."""

import streamlit as st

from workbench.dashboard.decisions.case import Case
from workbench.dashboard.widget_state import bound


def per_cent(
    case: Case, name: str, title: str, hint: str, span: tuple[float, float] = (0, 100)
) -> None:
    """`name` is a share among the assumptions."""

    def change(typed: float) -> None:
        setattr(case.assumed, name, round(typed / 100, 8))

    now = round(100.0 * getattr(case.assumed, name), 6)
    shown = bound(name, now, change) | {"value": now}
    low, high = map(float, span)
    st.number_input(f"{title} (%)", low, high, step=1.0, format="%g", help=hint, width=210, **shown)
