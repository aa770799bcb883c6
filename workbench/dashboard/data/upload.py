"""An uploaded file, from its columns to a plant: mapping, missing values and cells to fix."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from lfp import InputError, Instance, io, limits
from lfp.errors import Fault
from lfp.io import columns, tables
from lfp.io.decoding.sheet import Sheet, as_text, letters
from lfp.io.layout import Table, find_tables
from workbench import wording
from workbench.dashboard.elements import bullets, plain
from workbench.dashboard.widget_state import remembered

_IGNORED = "(ignored)"
_FAULTS_SHOWN = 25
_MARKS = {"As the file tells": None, "Point: 1,200.5": ".", "Comma: 1.200,5": ","}


@dataclass
class Upload:
    """Nothing that the user has typed or chosen is lost when the file still has a problem."""

    id: str
    name: str
    content: Instance | list[Sheet] | InputError
    notes: list[str]
    choices: dict[tuple[str, int], tuple[str | None, str | None]] = field(default_factory=dict)
    cells: dict[tuple[str, int, int], str] = field(default_factory=dict)
    answers: tables.Answers = field(default_factory=tables.Answers)
    _read: tuple[str, tables.Reading | InputError] | None = None
    _containers: tuple[str, list[str]] | None = None

    @classmethod
    def of(cls, file: Any) -> "Upload":
        try:
            return cls(file.file_id, file.name, *io.unpack(file.getvalue(), file.name))
        except InputError as error:
            return cls(file.file_id, file.name, error, [])

    def found(self) -> list[Table]:
        sheets = self.content if isinstance(self.content, list) else []
        return find_tables([sheet.with_cells(self.cells) for sheet in sheets], self.choices)

    def containers(self) -> list[str]:
        state = repr((self.choices, self.cells))
        if not self._containers or self._containers[0] != state:
            self._containers = state, tables.container_names(self.found())[: limits.TYPES]
        return self._containers[1]

    def read(self) -> tables.Reading | InputError:
        if isinstance(self.content, InputError):
            return self.content
        if isinstance(self.content, Instance):
            return tables.Reading(self.content, [])
        state = repr((self.choices, self.cells, self.answers))
        if not self._read or self._read[0] != state:
            try:
                name = io.default_name(self.name)
                self._read = state, tables.to_instance(self.found(), name, self.answers)
            except InputError as error:
                self._read = state, error
        return self._read[1]


@dataclass
class Uploads:
    file_id: str = ""  # of the last file opened, which the uploader goes on offering
    under_review: Upload | None = None


def review(upload: Upload) -> Instance | None:
    """Show how the file was read, and ask for what it needs. Gives the plant once it is sound."""
    found = upload.found()
    lacking = tables.lacking(found) if found else []
    can_fill = set(lacking) <= set(tables.FILLABLE)
    if found:
        with st.expander("How the columns were read", expanded=not can_fill):
            _columns(upload, found)
    if lacking and can_fill and not _ask_for(upload, lacking):
        return None
    with st.spinner("Reading"):
        reading = upload.read()
    if isinstance(reading, InputError):
        _faults(upload, found, reading.faults)
        return None
    plant = reading.instance
    sizes = wording.shape(plant.shape)
    notes = [*upload.notes, *reading.notes]
    if all(len(item.packaging) == 1 for item in plant.items):
        notes.append("Every part has just one container. Add other options to find savings.")
    st.success(f"Read {plain(upload.name)}: {sizes}.\n{bullets(notes)}", icon=":material/check:")
    return plant


def _columns(upload: Upload, found: list[Table]) -> None:
    listed = [(table, column) for table in found for column in table.columns if column.header]
    frame = pd.DataFrame(
        {
            "Column": [f"{t.sheet.name} {letters(c.index)}".strip() for t, c in listed],
            "Header": [c.header for _, c in listed],
            "First value": [
                as_text(t.sheet.cell(min(t.header_row + 1, len(t.sheet.rows) - 1), c.index))
                for t, c in listed
            ],
            "Read as": [c.field or _IGNORED for _, c in listed],
            "Period": [c.period or "" for _, c in listed],
        }
    )
    key = f"columns {upload.id} {upload.choices}"

    def remap() -> None:
        for n, edit in st.session_state[key]["edited_rows"].items():
            row, (table, column) = frame.iloc[int(n)].to_dict() | edit, listed[int(n)]
            name = None if row["Read as"] == _IGNORED else row["Read as"]
            period = (row["Period"] or "").strip() if name in columns.BY_PERIOD else ""
            upload.choices[table.sheet.name, column.index] = name, period or None

    st.caption("Double-click a cell under Read as or Period to change it.")
    meanings = st.column_config.SelectboxColumn(options=[_IGNORED, *columns.FIELDS], required=True)
    st.data_editor(
        frame,
        hide_index=True,
        disabled=list(frame.columns[:3]),
        column_config={"Read as": meanings},
        key=key,
        on_change=remap,
    )
    mark = st.selectbox("Decimal mark", list(_MARKS), width=260, **remembered(f"mark {upload.id}"))
    upload.answers = replace(upload.answers, decimal=_MARKS[mark])


def _ask_for(upload: Upload, lacking: list[str]) -> bool:
    """The short form for a plain plan-for-every-part sheet. Returns whether it is complete."""

    def number(label: str, where: Any, whole: bool = False) -> Any:
        low, high = (0, limits.LARGEST) if whole else (0.0, float(limits.LARGEST))
        return where.number_input(
            label,
            low,
            high,
            value=None,
            format=None if whole else "%g",
            **remembered(f"{label} {upload.id}"),
        )

    given: dict[str, Any] = {}
    with st.container(border=True):
        st.markdown("**The file does not say everything.** Fill in the rest.")
        left, middle, right = st.columns(3)
        if "periods" in lacking:
            text = left.text_input(
                "Periods, each with the file's usage",
                "Mon, Tue, Wed, Thu, Fri",
                **remembered(f"periods {upload.id}"),
            )
            given["periods"] = (
                tuple(dict.fromkeys(filter(None, map(str.strip, text.split(","))))) or None
            )
        if "holding_cost" in lacking:
            given["holding_cost"] = number("Holding cost of a piece for a period", middle)
        if "lead_time" in lacking:
            given["lead_time"] = number("Lead time of a container, in periods", right)
        for name in upload.containers() if {"fleet", "trip_cost"} & set(lacking) else ():
            left, middle, _ = st.columns(3)
            if "fleet" in lacking:
                given.setdefault("fleet", {})[name] = number(f"Fleet of {plain(name)}", left, True)
            if "trip_cost" in lacking:
                given.setdefault("trip_cost", {})[name] = number(
                    f"Trip cost of {plain(name)}", middle
                )
    if any(None in (v.values() if isinstance(v, dict) else [v]) for v in given.values()):
        return False
    upload.answers = tables.Answers(upload.answers.decimal, **given)
    return True


def _faults(upload: Upload, found: list[Table], faults: tuple[Fault, ...]) -> None:
    heading = f"**{plain(upload.name)} has {wording.count(len(faults), 'problem')}.**"
    general = [fault for fault in faults if not fault.cell]
    in_cells = list({fault.cell: fault for fault in faults if fault.cell}.items())
    hint = " Type the right values below, or fix the file and upload it again." if in_cells else ""
    st.error(f"{heading}{hint}\n{bullets(general[:_FAULTS_SHOWN])}", icon=":material/error:")
    if not in_cells:
        return
    sheets, typed = {table.sheet.name: table.sheet for table in found}, dict[Any, str]()
    with st.form(f"fixes {upload.id}"):
        for cell, fault in in_cells[:_FAULTS_SHOWN]:
            left, right = st.columns([3, 1], vertical_alignment="center")
            left.text(fault)
            now = as_text(sheets[cell[0]].cell(*cell[1:]))
            text = right.text_input(
                plain(fault.where),
                now,
                label_visibility="collapsed",
                key=f"cell {upload.id} {cell} {now}",
            )
            typed |= {cell: text} if text != now else {}
        if len(in_cells) > _FAULTS_SHOWN:
            st.caption(f"{len(in_cells) - _FAULTS_SHOWN:,} more follow these.")
        if st.form_submit_button("Apply the fixes", type="primary"):
            upload.cells |= typed
            st.rerun()
