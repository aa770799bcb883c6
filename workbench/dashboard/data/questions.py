"""A reading's questions, each with the answers to pick from or to type."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from lfp import limits
from lfp.errors import Fault
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.report import Answer, Prompt, Question, Topic
from lfp.io.recipe import Recipe
from workbench.dashboard.data import labels
from workbench.dashboard.data.steps import Step, steps_of
from workbench.dashboard.data.upload import Upload
from workbench.dashboard.elements import label, plain

_BUTTONS = 5
_CELLS = 25
_FIELDS = 4  # more containers than this get a table


def card(upload: Upload, question: Question) -> None:
    key = f"{upload.id} {question.id}"
    with st.container(border=True):
        st.markdown(f"**{plain(question.text)}**")
        can_pick = bool(question.answers or question.prompts)
        cells = {fault.cell: fault for fault in question.faults if fault.cell}
        if can_pick:  # a header is then better answered for than typed over
            tops = {sheet.name: sheet.header_row or 0 for sheet in upload.reading.sheets}
            cells = {at: one for at, one in cells.items() if at[1] >= tops.get(at[0], 0)}
        is_typed = not can_pick or question.topic is Topic.CELLS
        elsewhere = [one for one in question.faults if not one.cell][:_CELLS]
        for fault in elsewhere if is_typed else list(cells.values())[:2]:
            st.caption(
                plain(fault.where if fault.message == question.text else labels.fault(fault))
            )
        if cells and is_typed:
            _cells(upload, cells, key)
        likely = [one for one in question.answers if one.is_likely]
        likely = likely if len(likely) <= _BUTTONS + 1 else likely[:_BUTTONS]
        _buttons(upload, question, likely, key)
        if question.prompts:
            with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
                for n, prompt in enumerate(question.prompts):
                    _prompt(upload, question, prompt, f"prompt {key} {n}")
        _others(upload, question, [one for one in question.answers if one not in likely], key)
        if cells and not is_typed:
            with st.expander("Or correct the cells"):
                _cells(upload, cells, key)


def _take(upload: Upload, question: Question, answer: Answer) -> None:
    if "spare_fleet" in answer.lines:  # its label leans on the one before it
        answer = replace(answer, label=next(steps_of(Recipe().merged(answer.lines))).answer)
    # A cause may be asked about again, of other cells: then both answers must stand.
    upload.take(
        Step(f"answer {upload.id} {upload.edition}", question.text, answer.label, answer.lines)
    )


def _buttons(upload: Upload, question: Question, answers: list[Answer], key: str) -> None:
    if answers:
        with st.container(horizontal=True):
            for n, one in enumerate(answers):
                arguments = upload, question, one
                st.button(label(one.label), f"pick {key} {n}", on_click=_take, args=arguments)


def _others(upload: Upload, question: Question, answers: list[Answer], key: str) -> None:
    if not answers:
        return
    is_all = len(answers) == len(question.answers) and not question.prompts
    chosen = st.selectbox(
        "Another answer",
        range(len(answers)),
        None,
        lambda n: answers[n].label,
        f"other {key} {upload.edition}",
        placeholder="Choose a column or an answer" if is_all else "Or another column or answer",
        label_visibility="collapsed",
    )
    if chosen is not None:
        _take(upload, question, answers[chosen])
        st.rerun()


def _prompt(upload: Upload, question: Question, prompt: Prompt, key: str) -> None:
    many, is_sum = len(prompt.each) > _FIELDS, prompt.path[0] == "sums"
    is_folded = many or is_sum or bool(prompt.each and prompt is not question.prompts[0])
    box = st.popover(label(prompt.label)) if is_folded else st.container(width="content")
    with box, st.form(key, border=False, width=420 if is_folded else "content"):
        with st.container(horizontal=not is_folded, vertical_alignment="bottom"):
            if many:
                value = _grid(prompt, key)
            elif is_sum:
                value = _columns(upload, prompt, key)
            elif prompt.each:
                value = {
                    name: _field(prompt, f"{prompt.label}: {name}", f"{key} {name}")
                    for name in prompt.each
                }
            else:
                value = _field(prompt, prompt.label, f"{key} value")
            sent = st.form_submit_button("Use these" if prompt.each else "Use this")
        if prompt.each:
            value = {name: one for name, one in value.items() if one is not None}
        if sent and value in (None, "", [], {}):
            st.caption(":red[Type a value first.]")
        elif sent:
            typed = f"{prompt.label}: {labels.value(value)}"
            _take(upload, question, Answer(typed, prompt.lines(value)))
            st.rerun()


def _columns(upload: Upload, prompt: Prompt, key: str) -> Any:
    found = {one.key: f"{one.key} ({one.sample})" for one in upload.reading.columns if one.sample}
    return st.multiselect(
        label(prompt.label), found, None, found.__getitem__, f"{key} columns", width=420
    )


def _field(prompt: Prompt, title: str, key: str) -> Any:
    title, start = label(title), None if isinstance(prompt.default, dict) else prompt.default
    if prompt.kind == "whole":
        return st.number_input(title, 0, limits.LARGEST, start, key=key, width=240)
    if prompt.kind == "number":
        start, most = None if start is None else float(start), float(limits.LARGEST)
        return _tidy(st.number_input(title, 0.0, most, start, format="%g", key=key, width=240))
    start = ", ".join(start) if isinstance(start, list | tuple) else start or ""
    text = st.text_input(title, start, key=key, width=320).strip()
    if prompt.kind == "names":
        return list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))
    return text


def _grid(prompt: Prompt, key: str) -> dict[str, float | None]:
    st.caption("A column from a spreadsheet can be pasted in.")
    figure = st.column_config.NumberColumn(
        labels.heading(prompt.path[-1], None),
        min_value=0,
        step=1 if prompt.kind == "whole" else None,
    )
    whose = "Product" if prompt.path[-1] == "build" else "Container"
    typed = st.data_editor(
        pd.DataFrame({whose: prompt.each, "Figure": float("nan")}),
        hide_index=True,
        disabled=[whose],
        column_config={"Figure": figure},
        placeholder="",
        key=f"{key} {hash(prompt.each)}",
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
            words = labels.recipe_line("cells", None, lines["cells"])
            upload.take(Step(f"answer {upload.id} {upload.edition}", *words, lines))
            st.rerun()
