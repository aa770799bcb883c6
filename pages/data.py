"""Is my file read correctly?"""

from functools import partial

import streamlit as st

from lfp import io
from workbench.deployment import ROOT
from workbench.widgets import shell
from workbench.widgets.editor import editor
from workbench.widgets.text import download, plain
from workbench.widgets.upload import Upload, review

visit = shell.enter("Data", "Is my file read correctly?")

left, right = st.columns([3, 1], vertical_alignment="bottom")
file = left.file_uploader(
    "Upload a plant: one row for each part and container that it may use",
    ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt", "json"],
)
with right:
    for label, suffix in (("Workbook template", ".xlsx"), ("CSV template", ".csv")):
        template = ROOT / "instances" / f"template{suffix}"
        download(label, template.read_bytes, "template", suffix, width="stretch")

if file and file.file_id != visit.memory.get("upload id"):
    with st.spinner("Opening the file"):
        visit.memory["upload id"], visit.memory["upload"] = file.file_id, Upload.of(file)

if upload := visit.memory.get("upload"):
    plant = review(upload)
    with st.container(horizontal=True):
        solving = plant and st.button(
            "Save and solve", type="primary", icon=":material/play_arrow:"
        )
        viewing = plant and st.button("Save and look at it here")
        leaving = st.button("Discard this file")
    if plant and (solving or viewing):
        visit.add(plant)
    if solving or viewing or leaving:
        del visit.memory["upload"]
        if solving:
            st.switch_page(shell.page("plan"))
        st.rerun()
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    st.header(plain(visit.titles.get(visit.plant.digest, visit.plant.name)), anchor=False)
    for label, suffix in (("Workbook", ".xlsx"), ("CSV", ".csv"), ("JSON", ".json")):
        download(label, partial(io.to_bytes, visit.plant, suffix), visit.plant.name, suffix)
if note := visit.memory.pop("data note", None):
    st.success(note, icon=":material/check:")
editor(visit)
