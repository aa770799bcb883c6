"""What an uploaded file comes to: its questions, or its receipt and what may still be added."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from lfp import Instance
from lfp.errors import quote
from lfp.io.reading.report import Topic
from lfp.io.recipe import Alternatives, Lines
from workbench import wording
from workbench.dashboard.data import gains, questions
from workbench.dashboard.data.steps import Step
from workbench.dashboard.data.upload import Upload
from workbench.dashboard.elements import bullets, label, plain
from workbench.dashboard.widget_state import bound

_QUESTIONS = 12  # at a time
_NOTES = 15


def review(upload: Upload) -> None:
    reading = upload.reading
    if upload.refused:
        st.error(f"That answer was not used. {plain(upload.refused)}", icon=":material/error:")
    if not (plant := upload.plant):
        count = wording.count(len(reading.questions), "question")
        more = "More may follow. Your answers are kept for next week's file."
        st.markdown(f"**{count} to settle.** {more}")
        for question in reading.questions[:_QUESTIONS]:
            questions.card(upload, question)
        return
    receipt = reading.receipt
    st.success(f"**{plain(receipt.summary)}**", icon=":material/check:")
    _flaws(upload, plant)
    _alternatives(upload, plant)
    _since_the_last_version(upload)
    groups = {"Left out": receipt.left_out, "Converted": receipt.converted}
    groups["Assumed"] = (*receipt.assumed, *upload.assumed)
    if groups := {title: lines for title, lines in groups.items() if lines}:
        widths = [300 + min(600, sum(map(len, lines))) for lines in groups.values()]
        for column, (title, lines) in zip(st.columns(widths), groups.items(), strict=True):
            with column:
                _notes(title, lines)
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


def _since_the_last_version(upload: Upload) -> None:
    def keep(what: str, title: str) -> bool:
        is_on = upload.keeps[what]
        st.toggle(title, is_on, **bound(f"keep {what}", is_on, partial(upload.keep, what)))
        return is_on

    adopted = upload.carried.notes if upload.carried else ()
    if not upload.earlier and not adopted:
        return
    left, right = st.container(border=True).columns(2, gap="medium")
    if upload.earlier:
        with left:
            title = plain(f"Since the last version of {quote(upload.earlier.plant.name)}")
            _notes(title, upload.changes or ["nothing has changed"])
    with right:
        is_kept = upload.keeps["settings"]
        if (upload.notes or not is_kept) and keep("settings", "Keep what was set for this plant"):
            st.markdown(bullets(upload.notes))
        if upload.fleet_note or not upload.keeps["fleet"]:
            keep("fleet", "Keep the fleet")
            st.markdown(bullets(filter(None, [upload.fleet_note])))
        if adopted and keep("adopted", "Keep the containers that were adopted"):
            st.markdown(bullets(adopted))


def _flaws(upload: Upload, plant: Instance) -> None:
    for flaw in gains.flaws(plant, upload.reading.recipe):
        st.warning(plain(flaw.text), icon=":material/lightbulb:")
        causes = [one for one in upload.steps if any(one.sets(*key) for key in flaw.answers)]
        with st.container(horizontal=True):
            for step in causes:
                st.button(
                    label(f"Answer again: {step.about}"),
                    f"again {step.id}",
                    on_click=upload.take_back,
                    args=[step.id],
                    icon=":material/undo:",
                )


def _alternatives(upload: Upload, plant: Instance) -> None:
    offer = next((one for one in upload.reading.offers if one.topic is Topic.ALTERNATIVES), None)
    alone = sum(len(item.packaging) == 1 for item in plant.items)
    if not offer or 2 * alone <= len(plant.items):  # others may have carried over
        if alone == len(plant.items):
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
