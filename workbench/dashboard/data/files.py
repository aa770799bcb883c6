"""Choosing files, and coming back to them after a reload."""

import streamlit as st

from lfp.io.decoding import SUFFIXES
from workbench.dashboard.data.under_way import SHELF, Uploads
from workbench.dashboard.data.upload import Upload
from workbench.dashboard.elements import download, label, plain
from workbench.dashboard.visit import Visit
from workbench.deployment import OPTIONS, ROOT


def follow_the_address(visit: Visit, uploads: Uploads) -> None:
    """The address names the upload under way. In a demo, nothing outlives its tab."""
    if OPTIONS.demo:
        return
    if visit.writable and uploads.under_review in SHELF.forget_the_deleted(visit.history):
        uploads.close()
    wanted = st.query_params.get("upload")
    if wanted and not uploads.count and not uploads.under_review:  # a new visit
        uploads.count += 1
        uploads.under_review = next((u for u in SHELF.of(visit.user) if u.id == wanted), None)
        if not uploads.under_review:
            st.info("That upload is no longer under way: it was saved or discarded, or it expired.")
    if upload := uploads.under_review:
        SHELF.put(upload, visit.user)
        if wanted != upload.id:
            st.query_params["upload"] = upload.id
    elif wanted:
        del st.query_params["upload"]


def uploader(visit: Visit, uploads: Uploads) -> None:
    if upload := uploads.under_review:
        left, right = st.columns([3, 2], vertical_alignment="center")
        with left:
            _heading(uploads, upload)
        box, title = right, "Add a file, or a corrected one"
    else:
        box, right = st.columns([3, 1], vertical_alignment="bottom")
        with right:
            for title, suffix in (("Workbook template", ".xlsx"), ("CSV template", ".csv")):
                template = ROOT / "instances" / f"template{suffix}"
                download(title, template.read_bytes, "template", suffix, width="stretch")
        title = (
            "Upload your exports as they are, one or several: a parts list, orders, or a build "
            "plan with its bill of materials and a packaging list"
        )
    chosen = box.file_uploader(title, SUFFIXES, True, key=f"upload {uploads.count}")
    if chosen:
        with st.spinner("Reading"):
            files = [(file.name, file.getvalue()) for file in chosen]
            uploads.receive(files, visit.history, visit.plant.name)
        st.rerun()
    if uploads.unreadable:
        st.error(plain(uploads.unreadable), icon=":material/error:")
    if uploads.waiting and uploads.under_review:
        _together_or_not(visit, uploads, uploads.under_review)
    if upload:
        _origin(uploads, upload)
    elif not OPTIONS.demo:
        _unfinished(visit, uploads)


def _together_or_not(visit: Visit, uploads: Uploads, upload: Upload) -> None:
    names = ", ".join(name for name, _ in uploads.waiting)
    with st.container(border=True):
        st.markdown(f"**{plain(f'Does {names} belong with {upload.name}?')}**")
        with st.container(horizontal=True):
            st.button("Read them together", type="primary", on_click=uploads.add_waiting)
            afresh = uploads.waiting, visit.history, visit.plant.name
            st.button("Read it instead", on_click=uploads.start, args=afresh)
            st.button("Cancel", on_click=uploads.waiting.clear, type="tertiary")


def _unfinished(visit: Visit, uploads: Uploads) -> None:
    """For a user who has come back by another address."""
    for upload in SHELF.of(visit.user):
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(f"Not saved yet: **{plain(upload.name)}**", width="stretch")
            resume = uploads, "under_review", upload
            st.button("Continue", f"continue {upload.id}", on_click=setattr, args=resume)
            st.button("Discard", f"drop {upload.id}", on_click=SHELF.drop, args=[upload])


def _heading(uploads: Uploads, upload: Upload) -> None:
    files = upload.source.files
    st.header(plain(upload.name if len(upload.given) < 2 else f"{len(files)} files"), anchor=False)
    if len(files) > 1 or not upload.given:
        with st.container(horizontal=True, gap="small"):
            for n, (name, _) in enumerate(files):
                st.button(
                    label(name),
                    f"remove {upload.id} {n}",
                    help="Leave this file out" if files[1:] else None,
                    icon=":material/close:" if files[1:] else ":material/description:",
                    on_click=uploads.remove,
                    args=[n],
                    disabled=not files[1:],
                )


def _origin(uploads: Uploads, upload: Upload) -> None:
    if upload.origin:
        is_foreign = upload.match and upload.match.is_foreign(upload.reading.plant)
        with st.container(horizontal=True, vertical_alignment="center"):
            (st.warning if is_foreign else st.info)(
                plain(upload.origin), icon=":material/bookmark:"
            )
            if upload.follows and upload.kept_files:
                st.button("It is another plant's", on_click=uploads.read_alone)
