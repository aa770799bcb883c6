"""All that a reading decided, to look at and to change: answers, columns, settings and cells."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from lfp import InputError, Instance, io, limits
from lfp.io import roles
from lfp.io.decoding import code_pages
from lfp.io.decoding.sheet import letters
from lfp.io.recipe import place
from workbench import wording
from workbench.dashboard.data import labels
from workbench.dashboard.data.steps import Step
from workbench.dashboard.data.upload import Upload
from workbench.dashboard.elements import download, label, plain, table
from workbench.dashboard.widget_state import bound, page_of, tabs

_ASKED = "(asked above)"
_OURS = ("verbatim", "fleet_assumed")  # no export has these
_ROWS = 200
_FROM_FILE = "As the file tells"
_CHOICES: dict[str, tuple[str, dict[str, str]]] = {
    "decimal": ("Decimal mark", {".": "Point: 1,200.5", ",": "Comma: 1.200,5"}),
    "date_order": ("Dates", {"day_first": "Day first", "month_first": "Month first"}),
    "period": ("Group dates by", {k: k.capitalize() for k in ("hour", "day", "week", "month")}),
    "encoding": ("Encoding", code_pages.LABELS),
    "delimiter": ("Cells end at", {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar"}),
}


def details(upload: Upload) -> None:
    if not upload.reading.sheets:  # JSON says everything itself
        return
    views = {"Answers": _answers, "Columns": _columns, "Settings": _settings, "The file": _file}
    tabs("reading", {title: partial(view, upload) for title, view in views.items()})


def _answers(upload: Upload) -> None:
    listed = st.container(gap=None)
    for step in upload.steps:
        left, right = listed.columns([5, 1], vertical_alignment="center")
        left.markdown(f"{plain(step.about)} → **{plain(step.answer)}**")
        right.button(
            "Take back",
            f"back {upload.id} {step.id}",
            on_click=upload.take_back,
            args=[step.id],
            type="tertiary",
            icon=":material/undo:",
        )
    if not upload.steps:
        st.caption("No answers yet." if upload.reading.questions else "The file needed no answers.")
    elif not upload.given:
        st.caption("To change an answer, take it back: its question is then asked again.")
    with st.container(horizontal=True):
        if upload.steps:
            make = partial(io.recipe_to_bytes, upload.recipe)
            download("Download the recipe", make, f"{io.default_name(upload.name)} recipe", ".json")
            st.button("Start again", on_click=upload.start_from, args=[None])
        with st.popover("Use a recipe file"):
            key = f"recipe {upload.id} {upload.edition}"
            if file := st.file_uploader("A recipe, in place of these answers", "json", key=key):
                try:
                    upload.start_from(io.recipe_from_bytes(file.getvalue()))
                    st.rerun()
                except InputError as error:
                    st.error(plain(error))


def _columns(upload: Upload) -> None:
    reading = upload.reading
    found = [one for one in reading.columns if one.header or one.sample]
    named = {labels.role(role): role for role in ("ignore", *roles.ROLES) if role not in _OURS}
    frame = pd.DataFrame(
        {
            "Column": [f"{one.sheet} {letters(one.index)}".strip() for one in found],
            "Header": [one.header for one in found],
            "First value": [one.sample for one in found],
            "Read as": [_ASKED if one.asked else labels.role(one.role) for one in found],
            "Period": [one.period or "" for one in found],
            "Note": [one.reason or one.unit for one in found],
        }
    )
    key = f"columns {upload.id} {upload.edition}"

    def remap() -> None:
        for n, edit in st.session_state[key]["edited_rows"].items():
            row, column = frame.iloc[int(n)].to_dict() | edit, found[int(n)]
            if role := named.get(row["Read as"]):
                lines = upload.reading.with_role(column, role, (row["Period"] or "").strip())
                answer = labels.role(lines["columns"][column.key])
                upload.take(Step(f"columns {column.key}", f"Column {column.key}", answer, lines))

    st.caption("Double-click a cell under Read as or Period to change it.")
    choices = st.column_config.SelectboxColumn(options=[*named, _ASKED], required=True)
    st.data_editor(
        frame,
        hide_index=True,
        disabled=["Column", "Header", "First value", "Note"],
        column_config={"Read as": choices},
        key=key,
        on_change=remap,
    )


def _setting(upload: Upload, key: str, inner: str | None, value: Any, blank: Any = None) -> Any:
    """Binds a widget to one line of the recipe. `blank` stands for no line."""

    def change(value: Any) -> None:
        if value == blank:
            upload.take_back(f"{key} {inner}")
            if (now := upload.reading.recipe.to_dict().get(key)) and (not inner or inner in now):
                lines = {key: {inner: None} if inner else None}  # a question's answer had set it
                about = labels.recipe_line(key, inner, "")[0]
                upload.take(Step(f"{key} {inner}", about, _FROM_FILE.lower(), lines))
        else:
            upload.take(Step.setting(key, inner, value))

    now = blank if value is None else value
    return bound(f"setting {upload.id} {key} {inner}", now, change) | {"value": now}


def _choose(title: str, choices: dict[str, str], setting: dict[str, Any]) -> None:
    now = setting.pop("value")
    choices = {"": _FROM_FILE} | choices | ({} if now in ("", *choices) else {now: now})
    index = list(choices).index(now)
    setting.setdefault("width", 230)
    st.selectbox(title, choices, index, choices.__getitem__, **setting)


def about_the_plant(upload: Upload, plant: Instance) -> None:
    """What no export says, and every plan needs. Each shows what the plant would be saved with."""
    given = {column.role for column in upload.reading.columns}

    def field(role: str, now: Any, blank: Any = None) -> Any:
        return _setting(upload, "fill", role, now, blank) | {"disabled": role in given}

    text = partial(st.text_input, max_chars=limits.TEXT)
    text(labels.role("plant_name"), width=240, **field("plant_name", plant.name, ""))
    currency = field("currency", plant.currency, "")
    text(labels.role("currency"), width=110, placeholder="EUR, $, Kč", **currency)
    st.number_input(
        labels.role("periods_per_year"),
        limits.SMALLEST,
        float(limits.LARGEST),
        step=1.0,
        format="%g",
        placeholder="250 days, 50 weeks",
        width=190,
        **field("periods_per_year", plant.periods_per_year),
    )


def _settings(upload: Upload) -> None:
    reading, recipe = upload.reading, upload.reading.recipe
    given = {column.role for column in reading.columns}
    is_text = any(sheet.delimiter for sheet in upload.source.sheets(recipe))
    unused = (
        *(() if is_text else ("encoding", "delimiter")),
        *(() if "period" in given else ("period",)),
    )
    with st.container(horizontal=True):
        counting = _setting(upload, "fill", "fleet_count", recipe.fill.get("fleet_count"), "")
        counting["disabled"] = "fleet_count" in given
        _choose(labels.role("fleet_count"), wording.CHOICES["fleet_count"], counting)
        for key, (title, choices) in _CHOICES.items():
            if key not in unused:
                _choose(title, choices, _setting(upload, key, None, getattr(recipe, key), ""))
    _sheets(upload)


def _sheets(upload: Upload) -> None:
    sheets, recipe = upload.reading.sheets, upload.reading.recipe

    def use(name: str, on: bool) -> None:
        lines = {"sheets": {name: "use" if on else "ignore"}}
        upload.take(Step(f"sheets {name}", f"Sheet {name}", "read" if on else "left out", lines))

    def head(name: str, row: int | None) -> None:
        about = f"Header row of {name or 'the table'}"
        alone = len(sheets) == 1 and not isinstance(recipe.header_row, dict)
        lines = {"header_row": row if alone else {name: row}}
        upload.take(Step(f"header {name}", about, str(row or _FROM_FILE.lower()), lines))

    for sheet in sheets[:60]:
        key = f"sheet {upload.id} {sheet.name}"
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input(
                label(f"Header row of {sheet.name}" if len(sheets) > 1 else "Header row"),
                min_value=1,
                max_value=limits.ROWS,
                value=sheet.header_row,
                width=230,
                **bound(f"{key} header", sheet.header_row, partial(head, sheet.name)),
            )
            if len(sheets) > 1:
                binding = bound(key, sheet.used, partial(use, sheet.name))
                st.checkbox(label(f"Read {sheet.name}"), sheet.used, **binding)
                st.caption(plain(sheet.reason))


def _file(upload: Upload) -> None:
    """The cells as they were decoded. Rows can be left out here, or put back."""
    reading = upload.reading
    sheets = {one.name: one for one in upload.source.sheets(reading.recipe) if one.rows}
    if not sheets:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = next(iter(sheets))
        if len(sheets) > 1:
            name = st.selectbox("Sheet", sheets, key=f"preview {upload.id}", width=260)
        sheet = sheets[name]
        reasons = {one.row: one.reason for one in reading.rows if one.sheet == name}
        only = reasons and st.toggle(f"Only the {wording.count(len(reasons), 'row')} left out")
        rows = sorted(reasons) if only else range(len(sheet.rows))
        rows = rows[page_of(len(rows), _ROWS, f"preview page {upload.id} {name}")]
    width = min(100, max(len(sheet.rows[r]) for r in rows))
    cells = {letters(c): [sheet.shown(r, c) for r in rows] for c in range(width)}
    about = {"Row": [r + 1 for r in rows], "Left out": [reasons.get(r, "") for r in rows]}
    picked = table(
        pd.DataFrame(about | cells),
        on_select="rerun",
        key=f"rows {upload.id} {name} {rows[0]} {only} {upload.edition}",
    ).selection.rows
    with st.container(horizontal=True):
        for title, fate in (("Leave these rows out", "ignore"), ("Read these rows", "use")):
            lines = {"rows": {place(name, rows[n] + 1): fate for n in picked}}
            words = labels.recipe_line("rows", None, lines["rows"])
            step = Step(f"answer {upload.id} {upload.edition}", *words, lines)
            st.button(title, on_click=upload.take, args=[step], disabled=not picked)
