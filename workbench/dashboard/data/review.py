"""What an uploaded file comes to: its questions, or its receipt and what may still be added."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from lfp.io.reading.report import Topic
from lfp.io.recipe import Alternatives, Lines
from workbench import wording
from workbench.dashboard.data import questions
from workbench.dashboard.data.upload import Step, Upload
from workbench.dashboard.elements import bullets, plain
from workbench.dashboard.widget_state import bound

_QUESTIONS = 12  # at a time
_NOTES = 15


def review(upload: Upload) -> None:
    reading = upload.reading
    if upload.refused:
        st.error(f"That answer was not used. {plain(upload.refused)}", icon=":material/error:")
    if match := upload.match:
        say = st.warning if match.is_foreign(reading.plant) else st.info
        say(plain(match.note(reading.plant)), icon=":material/bookmark:")
    if reading.questions:
        count = wording.count(len(reading.questions), "question")
        st.markdown(f"**{count} to settle.** Your answers are kept for next week's file.")
        for question in reading.questions[:_QUESTIONS]:
            questions.card(upload, question)
        return
    receipt = reading.receipt
    st.success(f"**{plain(receipt.summary)}**", icon=":material/check:")
    groups = {"Left out": receipt.left_out, "Converted": receipt.converted}
    groups = {k: v for k, v in (groups | {"Assumed": receipt.assumed}).items() if v}
    if groups:
        widths = [300 + min(600, sum(map(len, lines))) for lines in groups.values()]
        for column, (title, lines) in zip(st.columns(widths), groups.items(), strict=True):
            with column:
                _notes(title, lines)
    _adoption(upload)
    _alternatives(upload)
    _offers(upload)


def _notes(title: str, sentences: Sequence[str]) -> None:
    lines = [one.removeprefix(f"{title} ") for one in sentences]
    lines = [one[:1].upper() + one[1:] for one in lines]
    st.markdown(f"**{title}**\n{bullets(lines[:_NOTES])}")
    if rest := lines[_NOTES:]:
        st.expander(f"{len(rest):,} more").markdown(bullets(rest[:500]))


def _offers(upload: Upload) -> None:
    if found := [one for one in upload.reading.offers if one.topic is not Topic.ALTERNATIVES]:
        with st.expander(wording.count(len(found), "optional choice"), key=f"offers {upload.id}"):
            for offer in found[:_QUESTIONS]:
                questions.card(upload, offer)


def _adoption(upload: Upload) -> None:
    if not (carried := upload.carried) or not carried.notes:
        return
    with st.container(border=True):
        st.toggle(
            "Keep the containers that were adopted",
            upload.carry_over,
            **bound("carry over", upload.carry_over, lambda on: setattr(upload, "carry_over", on)),
        )
        if upload.carry_over:
            st.markdown(bullets(carried.notes))


def _alternatives(upload: Upload) -> None:
    reading = upload.reading
    offer = next((one for one in reading.offers if one.topic is Topic.ALTERNATIVES), None)
    if not offer:
        if all(len(item.packaging) == 1 for item in reading.instance.items):
            st.info(
                "Every part has just one container, so there is nothing to choose between. Add "
                "its other types under Packaging, once the plant is saved."
            )
    elif not offer.answers:  # the volumes are still to be typed
        questions.card(upload, offer)
    else:
        with st.container(border=True):
            st.markdown(
                f"**{plain(offer.text)}** Each part's likely other types can be added, with "
                "capacities worked out by volume. The plan will say which choices rest on one."
            )
            if chosen := estimate_button(upload.id, primary=True):
                upload.take(Step.setting("alternatives", None, chosen))
                st.rerun()


def estimate_button(key: str, primary: bool = False) -> Lines | None:
    """When it is pressed: which alternatives to estimate."""
    usual, chosen = Alternatives(), dict[str, Any]()
    with st.container(horizontal=True):
        pressed = st.button(
            "Estimate alternatives",
            type="primary" if primary else "secondary",
            icon=":material/deployed_code:",
        )
        with st.popover("Which ones"):
            chosen["most"] = st.number_input(
                "Other types for each part, at most", 1, 50, usual.most, key=f"most {key}"
            )
            chosen["smallest"], chosen["largest"] = st.slider(
                "Their volume, against today's container",
                *(0.1, 5.0, (usual.smallest, usual.largest), 0.1, "%.1f ×"),
                key=f"sizes {key}",
            )
            share = st.slider(
                "How well they fill, against today's container",
                *(10, 100, round(100 * usual.fill_rate), 5, "%d %%"),
                key=f"fill {key}",
            )
    return chosen | {"fill_rate": share / 100} if pressed else None
