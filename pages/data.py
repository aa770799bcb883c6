"""Is my file read correctly?"""

from functools import partial

import streamlit as st

from lfp import io
from workbench.dashboard import shell
from workbench.dashboard.data.editor import Edits, editor
from workbench.dashboard.data.upload import Upload, Uploads, review
from workbench.dashboard.elements import download, plain
from workbench.deployment import ROOT

visit = shell.enter("Data", "Is my file read correctly?")
uploads, edits = visit.state(Uploads), visit.state(Edits)

left, right = st.columns([3, 1], vertical_alignment="bottom")
file = left.file_uploader(
    "Upload a plant: one row for each part and container that it may use",
    ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt", "json"],
)
with right:
    for label, suffix in (("Workbook template", ".xlsx"), ("CSV template", ".csv")):
        template = ROOT / "instances" / f"template{suffix}"
        download(label, template.read_bytes, "template", suffix, width="stretch")

if file and file.file_id != uploads.file_id:
    with st.spinner("Opening the file"):
        uploads.file_id, uploads.under_review = file.file_id, Upload.of(file)

if upload := uploads.under_review:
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
        uploads.under_review = None
        if solving:
            st.switch_page(shell.page("plan"))
        st.rerun()
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    st.header(plain(visit.titles.get(visit.plant.digest, visit.plant.name)), anchor=False)
    for label, suffix in (("Workbook", ".xlsx"), ("CSV", ".csv"), ("JSON", ".json")):
        download(label, partial(io.to_bytes, visit.plant, suffix), visit.plant.name, suffix)
if edits.note:
    st.success(edits.note, icon=":material/check:")
    edits.note = ""
editor(visit)
