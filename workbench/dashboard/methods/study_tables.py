"""A study's results, as tables."""

from collections.abc import Mapping, Sequence
from functools import partial

import pandas as pd
import streamlit as st

from lfp import Result
from lfp.analysis import study
from workbench import exports
from workbench.dashboard.elements import download, table


def study_tables(spec: Sequence[dict[str, str]], results: Mapping[int, Result]) -> None:
    runs = study.runs_table([study.Entry(**entry) for entry in spec], results)
    if runs.empty:
        return
    tables: dict[str, pd.DataFrame] = {"By method": study.summary_table(runs), "Every run": runs}
    for title, frame in tables.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(title, anchor=False, width="content")
            download(
                "CSV",
                partial(exports.as_csv, frame),
                f"study {title}",
                ".csv",
                key=f"study {title}",
            )
        table(frame)
