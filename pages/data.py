"""Is my file read correctly?"""

from functools import partial

import streamlit as st

from lfp import io
from workbench import wording
from workbench.dashboard import delete_plant, shell
from workbench.dashboard.data import details, files, saved
from workbench.dashboard.data.editor import editor
from workbench.dashboard.data.review import review
from workbench.dashboard.data.under_way import Uploads
from workbench.dashboard.elements import download, plain

visit = shell.enter("Data", "Is my file read correctly?")
uploads = visit.state(Uploads)

delete_plant.outcome()
files.follow_the_address(visit, uploads)
files.uploader(visit, uploads)

if upload := uploads.under_review:
    if answers_first := bool(upload.plant and not upload.given):  # they are what the user came for
        details.details(upload)
    review(upload)
    if upload.plant and upload.reading.sheets:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            details.about_the_plant(upload, upload.plant)
            if not upload.plant.periods_per_year:
                st.caption("How many periods make a year? Yearly savings and purchases need it.")
    with st.container(horizontal=True):
        ready = upload.plant is not None
        solving = ready and st.button(
            "Save and solve", type="primary", icon=":material/play_arrow:"
        )
        viewing = ready and st.button("Save and look at it here")
        leaving = st.button("Discard this upload" if upload.given else "Leave it as it was")
    if solving or viewing:
        visit.add(upload.save())
    if solving or viewing or leaving:
        uploads.close()
        st.query_params.pop("upload", None)
        if solving:
            st.switch_page(shell.page("plan"))
        st.rerun()
    if not answers_first:
        details.details(upload)
    st.stop()

plant = visit.plant
with st.container(horizontal=True, vertical_alignment="center"):
    st.header(plain(visit.titles.get(plant.digest, plant.name)), anchor=False)
    with st.container(horizontal=True, width="content"):
        for label, suffix in (("Workbook", ".xlsx"), ("CSV", ".csv"), ("JSON", ".json")):
            download(label, partial(io.to_bytes, plant, suffix), plant.name, suffix)
        delete_plant.button(visit)
span = " to ".join(dict.fromkeys((plant.periods[0], plant.periods[-1])))
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(plain(f"{wording.shape(plant.shape)} ({span})."), width="stretch")
    if saved.has_files(visit):
        again = visit.history, plant.digest
        st.button("Change an answer", icon=":material/edit:", on_click=uploads.reopen, args=again)
saved.changes(visit)
saved.flaws(visit)
saved.receipt(visit)
editor(visit)
saved.recipes(visit)
