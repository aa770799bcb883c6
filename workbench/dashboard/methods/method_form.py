"""The form that picks a method, its model and solver, and its parameters."""

from typing import Any, get_args

import streamlit as st

from lfp.settings import METHOD_NAMES, METHODS, MODELS, SOLVERS, Settings
from workbench.dashboard.widget_state import remembered
from workbench.deployment import capped

_ABOUT = {
    "auto": "The reduction, solved exactly. Every other page uses it.",
    "mip": "One model, handed to the solver as it is.",
    "cuts": "mod4 with rounds of (i, L, S) cuts, then the tree search.",
    "grasp": "Randomised greedy plans, improved by shifts and swaps.",
    "lb": "Local branching from the solver's first plan.",
    "lb-fix": "Local branching with a random share of the choices fixed.",
    "lb-grasp": "Local branching with what two GRASP plans agree on fixed.",
    "mod1": "Stock balance, with one big M.",
    "mod2": "Cumulative cover, with one big M.",
    "mod3": "Cumulative cover, with an M for each pair and period.",
    "mod4": "mod3 with a choice of type in every period.",
    "mod5": "Stock balance, with the links of mod3.",
    "strong": "mod3 with whole containers due by each period.",
    "assignment": "The reduction: only the choice of type is left.",
}
_GRASP = ("iterations", "candidates", "elite_size", "elite_distance")
_BRANCHING = ("radius", "node_time", "diversifications")
_PARAMETERS = {
    "grasp": _GRASP,
    "lb": _BRANCHING,
    "lb-fix": (*_BRANCHING, "fix_share", "start", *_GRASP),
    "lb-grasp": (*_BRANCHING, "pairs", "pair_time", "release_share", *_GRASP),
}
LABELS = {name: name.replace("_", " ").capitalize() for name in Settings.model_fields} | {
    "time_limit": "Time limit, seconds",
    "gap": "Gap to stop at",
    "relax": "Relaxation only",
    "elite_size": "Elite plans",
    "elite_distance": "Distance between elite plans",
    "node_time": "Seconds a node",
    "fix_share": "Share to fix",
    "start": "First plan from",
    "pair_time": "Seconds a pair",
    "release_share": "Share to release",
}
SOLVER_NAMES = {"highs": "HiGHS", "glpk": "GLPK"}


def method_name(method: str) -> str:
    return METHOD_NAMES.get(method, method)


def method_form() -> Settings:
    first, second, third, fourth = st.columns(4)
    method = first.selectbox("Method", METHODS, 1, method_name, **remembered("method"))
    first.caption(_ABOUT[method])
    values: dict[str, Any] = {"method": method}
    takes_model = method == "mip" or method.startswith("lb")
    model = second.selectbox(
        "Model", MODELS, index=2, disabled=not takes_model, **remembered("model")
    )
    second.caption(_ABOUT[model] if takes_model else f"{method} takes no choice of model.")
    values["model"] = model if takes_model else None
    values["solver"] = third.selectbox(
        "Solver", SOLVERS, format_func=SOLVER_NAMES.__getitem__, **remembered("solver")
    )
    third.caption(_help("solver"))
    values["time_limit"] = fourth.number_input(
        "Time limit, seconds", 0.1, capped(1e6), capped(30.0), 5.0, "%g", **remembered("time limit")
    )
    fourth.caption(_help("time_limit"))
    with st.expander("Advanced"):
        names = ["gap", "seed", "threads", *_PARAMETERS.get(method, ())]
        names += ["relax"] if method in ("auto", "mip", "cuts") else []
        for start in range(0, len(names), 4):
            for column, name in zip(st.columns(4), names[start : start + 4], strict=False):
                with column:
                    values[name] = _parameter(name)
                    st.caption(_help(name))
        if st.toggle(
            "Use the published time limits",
            help="Up to two hours. The other defaults are the published ones already.",
            **remembered("published"),
        ):
            values |= Settings.published(method)
    values["time_limit"] = capped(values["time_limit"])
    return Settings.from_dict(values)


def _help(name: str) -> str:
    return str(Settings.model_fields[name].description)


def _parameter(name: str) -> Any:
    field, label, key = (
        Settings.model_fields[name],
        LABELS[name],
        remembered(f"setting {name}"),
    )
    if isinstance(field.default, bool):
        return st.toggle(label, **key)
    if isinstance(field.default, str):
        return st.selectbox(label, get_args(field.annotation), **key)
    if isinstance(field.default, int):
        return st.number_input(label, 0, value=field.default, **key)
    return st.number_input(label, 0.0, value=field.default, step=0.1, format="%g", **key)
