"""Is my file read correctly?"""

from functools import partial

import streamlit as st

from lfp import io
from lfp.io.decoding import SUFFIXES
from workbench import wording
from workbench.dashboard import shell
from workbench.dashboard.data import details, saved
from workbench.dashboard.data.editor import editor
from workbench.dashboard.data.review import review
from workbench.dashboard.data.upload import Uploads
from workbench.dashboard.elements import download, plain
from workbench.deployment import ROOT

visit = shell.enter("Data", "Is my file read correctly?")
uploads = visit.state(Uploads)

left, right = st.columns([3, 1], vertical_alignment="bottom")
file = left.file_uploader(
    "Upload your plant's export as it is: a parts list, a demand table or a list of orders",
    SUFFIXES,
    key=f"upload {uploads.count}",
)
with right:
    for label, suffix in (("Workbook template", ".xlsx"), ("CSV template", ".csv")):
        template = ROOT / "instances" / f"template{suffix}"
        download(label, template.read_bytes, "template", suffix, width="stretch")

if file:
    with st.spinner("Reading the file"):
        uploads.open(file.file_id, file.name, file.getvalue(), visit.history)
    st.rerun()
if uploads.unreadable:
    st.error(plain(uploads.unreadable), icon=":material/error:")

if upload := uploads.under_review:
    st.header(plain(upload.name), anchor=False)
    review(upload)
    ready = upload.reading.plant is not None
    with st.container(horizontal=True):
        solving = ready and st.button(
            "Save and solve", type="primary", icon=":material/play_arrow:"
        )
        viewing = ready and st.button("Save and look at it here")
        leaving = st.button("Discard this file")
    if solving or viewing:
        visit.add(upload.save())
    if solving or viewing or leaving:
        uploads.under_review, uploads.unreadable = None, ""
        if solving:
            st.switch_page(shell.page("plan"))
        st.rerun()
    details.details(upload)
    st.stop()

plant = visit.plant
with st.container(horizontal=True, vertical_alignment="center"):
    st.header(plain(visit.titles.get(plant.digest, plant.name)), anchor=False)
    with st.container(horizontal=True, width="content"):
        for label, suffix in (("Workbook", ".xlsx"), ("CSV", ".csv"), ("JSON", ".json")):
            download(label, partial(io.to_bytes, plant, suffix), plant.name, suffix)
span = " to ".join(dict.fromkeys((plant.periods[0], plant.periods[-1])))
st.markdown(plain(f"{wording.shape(plant.shape)} ({span})."))
saved.receipt(visit)
editor(visit)
saved.recipes(visit)
