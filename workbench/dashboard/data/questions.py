"""A reading's questions, each with the answers to pick from or to type."""

from typing import Any

import pandas as pd
import streamlit as st

from lfp import limits
from lfp.errors import Fault
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.questions import Answer, Entry, Question
from lfp.io.recipe import Recipe
from workbench.dashboard.data import labels
from workbench.dashboard.data.upload import Step, Upload
from workbench.dashboard.elements import label, plain

_BUTTONS = 5
_CELLS = 25
_FIELDS = 4  # more containers than this get a table


def card(upload: Upload, question: Question) -> None:
    key = f"{upload.id} {question.id}"
    with st.container(border=True):
        st.markdown(f"**{plain(question.text)}**")
        can_pick = bool(question.answers or question.entries)
        cells = {fault.cell: fault for fault in question.faults if fault.cell}
        if can_pick:  # a header is then better answered for than typed over
            tops = {sheet.name: sheet.header_row or 0 for sheet in upload.reading.sheets}
            cells = {at: one for at, one in cells.items() if at[1] >= tops.get(at[0], 0)}
        is_typed = not can_pick or question.id.startswith("cells")
        elsewhere = [one for one in question.faults if not one.cell][:_CELLS]
        for fault in elsewhere if is_typed else list(cells.values())[:2]:
            st.caption(
                plain(fault.where if fault.message == question.text else labels.fault(fault))
            )
        if cells and is_typed:
            _cells(upload, cells, key)
        _answers(upload, question, key)
        if question.entries:
            with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
                for n, entry in enumerate(question.entries):
                    _entry(upload, question, entry, f"entry {key} {n}")
        if cells and not is_typed:
            with st.expander("Or correct the cells"):
                _cells(upload, cells, key)


def _take(upload: Upload, question: Question, answer: Answer) -> None:
    # A cause may be asked about again, of other cells: then both answers must stand.
    upload.take(Step(f"answer {upload.edition}", question.text, answer.label, answer.lines))


def _answers(upload: Upload, question: Question, key: str) -> None:
    if not (answers := question.answers):
        return
    likely = answers if len(answers) <= _BUTTONS + 1 else answers[:_BUTTONS]
    with st.container(horizontal=True):
        for n, one in enumerate(likely):
            arguments = upload, question, one
            st.button(label(one.label), f"pick {key} {n}", on_click=_take, args=arguments)
        if rest := answers[len(likely) :]:
            chosen = st.selectbox(
                "Another answer",
                range(len(rest)),
                None,
                lambda n: rest[n].label,
                f"other {key} {upload.edition}",
                placeholder="Another answer",
                label_visibility="collapsed",
                width=260,
            )
            if chosen is not None:
                _take(upload, question, rest[chosen])
                st.rerun()


def _entry(upload: Upload, question: Question, entry: Entry, key: str) -> None:
    many = len(entry.each) > _FIELDS
    box = st.popover(label(entry.label)) if many else st.container(width="content")
    with box, st.form(key, border=False, width=420 if many else "content"):
        with st.container(horizontal=not many, vertical_alignment="bottom"):
            if many:
                value = _grid(entry, key)
            elif entry.each:
                value = {
                    name: _field(entry, f"{entry.label}: {name}", f"{key} {name}")
                    for name in entry.each
                }
            else:
                value = _field(entry, entry.label, f"{key} value")
            sent = st.form_submit_button("Use these" if entry.each else "Use this")
        if entry.each:
            value = {name: one for name, one in value.items() if one is not None}
        if sent and value in (None, "", [], {}):
            st.caption(":red[Type a value first.]")
        elif sent:
            typed = f"{entry.label}: {labels.value(value)}"
            _take(upload, question, Answer(typed, entry.lines(value)))
            st.rerun()


def _field(entry: Entry, title: str, key: str) -> Any:
    title, start = label(title), None if isinstance(entry.default, dict) else entry.default
    if entry.kind == "whole":
        return st.number_input(title, 0, limits.LARGEST, start, key=key, width=240)
    if entry.kind == "number":
        start, most = None if start is None else float(start), float(limits.LARGEST)
        return _tidy(st.number_input(title, 0.0, most, start, format="%g", key=key, width=240))
    start = ", ".join(start) if isinstance(start, list | tuple) else start or ""
    text = st.text_input(title, start, key=key, width=320).strip()
    if entry.kind == "names":
        return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))
    return text


def _grid(entry: Entry, key: str) -> dict[str, float | None]:
    st.caption("A column from a spreadsheet can be pasted in.")
    figure = st.column_config.NumberColumn(
        labels.heading(entry.path[-1], None), min_value=0, step=1 if entry.kind == "whole" else None
    )
    typed = st.data_editor(
        pd.DataFrame({"Container": entry.each, "Figure": float("nan")}),
        hide_index=True,
        disabled=["Container"],
        column_config={"Figure": figure},
        placeholder="",
        key=f"{key} {hash(entry.each)}",
    )
    return {name: _tidy(value) for name, value in typed.dropna().itertuples(index=False)}


def _tidy(number: float | None) -> float | None:
    """For the receipt and the recipe: 5, not 5.0."""
    return int(number) if number is not None and number % 1 == 0 else number


def _cells(upload: Upload, cells: dict[tuple[str, int, int], Fault], key: str) -> None:
    recipe, typed = upload.reading.recipe, dict[tuple[str, int, int], str]()
    sheets = {sheet.name: sheet for sheet in upload.source.sheets(recipe)}
    with st.form(f"cells {key}", border=False):
        for cell, fault in list(cells.items())[:_CELLS]:
            left, right = st.columns([3, 1], vertical_alignment="center")
            left.text(labels.fault(fault))
            now = as_text(sheets[cell[0]].cell(*cell[1:]))
            text = right.text_input(
                label(fault.where),
                now,
                limits.TEXT,
                f"cell {key} {cell} {now}",
                label_visibility="collapsed",
            )
            typed |= {cell: text} if text != now else {}
        if len(cells) > _CELLS:
            st.caption(f"{len(cells) - _CELLS:,} more follow these.")
        if st.form_submit_button("Apply the fixes", type="primary") and typed:
            lines = {"cells": dict(Recipe().with_cells(typed).cells)}
            about = "Cells typed over, in this file only"
            upload.take(
                Step(f"answer {upload.edition}", about, labels.value(lines["cells"]), lines)
            )
            st.rerun()
