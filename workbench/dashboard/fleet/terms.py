"""The terms on which containers are bought. Plan and Fleet share them."""

from functools import partial
from typing import Any

import streamlit as st

from workbench import wording
from workbench.dashboard.decisions.case import TERMS, Case
from workbench.dashboard.elements import label
from workbench.dashboard.widget_state import bound


def draw(case: Case) -> None:
    now, field = case.terms, partial(st.number_input, format="%g", width=210)

    def tie(name: str, shown: float | None, scale: float = 1) -> dict[str, Any]:
        def change(new: float | None) -> None:
            case.visit.assumed.pop(name, None)
            if new is not None:
                case.visit.assumed[name] = round(new / scale, 8)

        return bound(name, shown, change)

    hint = "A container's price is spread over this time."
    field("Life (years)", *TERMS["life"], float(now.life), 1.0, help=hint, **tie("life", now.life))
    lost, hint = round(100.0 * now.loss, 6), "These are bought again, at the same price."
    field("Lost each year (%)", 0.0, 100.0, lost, 1.0, help=hint, **tie("loss", lost, 100))
    field(
        label(wording.Money.of(case.plant).heading("Budget")),
        *TERMS["budget"],
        None,
        1000.0,
        format="%.0f",
        help="With 0, nothing is bought.",
        placeholder="No limit",
        **tie("budget", now.budget),
    )
