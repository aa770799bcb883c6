"""A study's results, as tables."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from lfp import Result
from lfp.analysis.batches import study
from workbench import exports, wording
from workbench.dashboard.elements import download, plain, table
from workbench.dashboard.methods.method_form import method_name
from workbench.dashboard.methods.standings import STATUSES


def study_tables(spec: Sequence[dict[str, str]], results: Mapping[int, Result]) -> None:
    runs = study.runs_table([study.Trial(**entry) for entry in spec], results)
    if runs.empty:
        return
    runs["Method"] = runs["Method"].str.replace(r"^\S+", lambda m: method_name(m[0]), regex=True)
    tables: dict[str, pd.DataFrame] = {"By method": study.summary_table(runs), "Every run": runs}
    st.subheader(plain(headline(runs)), anchor=False)
    if borrowed := int(runs["Start from auto"].sum()):
        st.caption(
            f"In {wording.count(borrowed, 'run')} the solver found no first plan in time, and "
            "local branching started from one of auto's."
        )
    for title, frame in tables.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{title}**", width="content")
            download(
                "CSV",
                partial(exports.as_csv, frame),
                f"study {title}",
                ".csv",
                key=f"study {title}",
            )
        table(frame.replace({"Status": STATUSES}).rename(columns={"Instance": "Plant"}))


def headline(runs: pd.DataFrame) -> str:
    """The method with the most wins; among equals, the one with more proofs, then the faster."""
    ranked = study.summary_table(runs).sort_values(
        ["Wins", "Proven", "Seconds"], ascending=[False, False, True]
    )
    best, plants = ranked.iloc[0], wording.count(runs["Instance"].nunique(), "plant")
    if not best["Wins"]:
        return "No method has found a plan."
    above = best["Above optimum %"]
    average = f", and its plans lie {wording.percent(max(0, above) / 100)} above the optimum"
    return (
        f"{best['Method']} has the cheapest plan on {best['Wins']:,} of {plants}"
        f"{average + ' on average' if pd.notna(above) else ''}."
    )
