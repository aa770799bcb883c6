"""An instance as tables that read back equal, and the one safe way to write cells."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lfp.errors import InputError
from lfp.instance import Container, Instance, Item
from lfp.io import columns, periods
from lfp.io.decoding.text import fold
from lfp.io.facts import TOTALS, looks_broken, same_name
from lfp.io.layout import PART_TEXT

Rows = list[list[Any]]
_OPTIONAL = (*PART_TEXT, "opening_stock", "safety_stock", "max_stock")
_EXCEL_ROWS = 1_048_576
_PAGE = 80  # characters across an upright A4 page, even where a wider font stands in for Calibri


class _Form:
    """The columns that an instance needs, and each record's cells under them."""

    def __init__(self, instance: Instance, every_column: bool) -> None:
        self.periods = instance.periods
        self.optional = [
            name
            for name in _OPTIONAL
            if every_column
            or any(getattr(i, name) != Item.model_fields[name].default for i in instance.items)
        ]
        self.varies = {
            name: any(isinstance(getattr(kind, name), tuple) for kind in instance.containers)
            for name in ("fleet", "trip_cost")
        }
        self.part_header = [*self.optional, "holding_cost", *self._each("demand")]
        self.container_header = [
            header
            for name, varies in self.varies.items()
            for header in (self._each(name) if varies else [name])
        ]
        self.flags = ["verbatim"] if _would_be_misread(instance) else []

    def _each(self, name: str) -> list[str]:
        return [f"{name} {period}" for period in self.periods]

    def part(self, item: Item) -> list[Any]:
        optional = [getattr(item, name) for name in self.optional]
        return [*("" if v is None else v for v in optional), item.holding_cost, *item.demand]

    def container(self, kind: Container) -> list[Any]:
        cells: list[Any] = []
        for name, varies in self.varies.items():
            value = getattr(kind, name)
            cells += (
                value
                if isinstance(value, tuple)
                else [value] * (len(self.periods) if varies else 1)
            )
        return cells


def _would_be_misread(instance: Instance) -> bool:
    """Whether the reader's tolerance would merge, reorder or drop something of this plant."""
    names = list(instance.periods)
    try:
        if periods.arrange(names, [])[0] != names:
            return True
    except InputError:
        return True
    if any(columns.recognise(f"{f} {p}") != (f, p) for p in names for f in columns.BY_PERIOD):
        return True
    if any(looks_broken(text or "") for i in instance.items for text in (i.name, i.station)):
        return True
    return any(
        len(set(map(same_name, ids))) < len(ids)
        or any(TOTALS.fullmatch(fold(name[:100])) or looks_broken(name) for name in ids)
        for ids in (instance.part_index, instance.type_index)
    ) or looks_broken(instance.name)


def _pairs(instance: Instance) -> Iterator[tuple[Item, Container, list[Any]]]:
    for item in instance.items:
        for kind in instance.containers:
            if pack := item.packaging.get(kind.id):
                yield item, kind, [item.id, kind.id, pack.capacity, pack.lead_time]


def _finish(rows: Rows, extra: dict[str, str]) -> Rows:
    """Add columns whose value stands on the first row alone."""
    added = [list(extra), list(extra.values())]
    return [row + (added[n] if n < 2 else [""] * len(extra)) for n, row in enumerate(rows)]


def one_table(instance: Instance) -> Rows:
    form = _Form(instance, every_column=False)
    rows = [
        ["part", "container", "capacity", "lead_time", *form.container_header, *form.part_header]
    ]
    pairs = list(_pairs(instance))
    if list(dict.fromkeys(kind.id for _, kind, _ in pairs)) != list(instance.type_index):
        # Rows without a part keep the containers' order, and those that no part uses.
        blank = [""] * len(form.part_header)
        rows += [
            ["", kind.id, "", "", *form.container(kind), *blank] for kind in instance.containers
        ]
    rows += [[*cells, *form.container(kind), *form.part(item)] for item, kind, cells in pairs]
    return _finish(rows, {"plant_name": instance.name} | dict.fromkeys(form.flags, "yes"))


def three_tables(instance: Instance) -> dict[str, Rows]:
    form = _Form(instance, every_column=True)
    flags = dict.fromkeys(form.flags, "yes")
    parts = [["part", *form.part_header], *([item.id, *form.part(item)] for item in instance.items)]
    containers = [["container", *form.container_header]]
    containers += [[kind.id, *form.container(kind)] for kind in instance.containers]
    packaging = [["part", "container", "capacity", "lead_time"]]
    return {
        "Parts": _finish(parts, flags),
        "Packaging": packaging + [cells for _, _, cells in _pairs(instance)],
        "Containers": _finish(containers, {"plant_name": instance.name} | flags),
    }


class Workbook:
    """Text is always written as text, so that none of it can become a formula or a link."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self._header = book.add_format(
            {"bold": True, "bg_color": "#E3EAF2", "bottom": 1, "num_format": "@"}
        )
        self._text = book.add_format({"num_format": "@"})
        self._money = book.add_format({"num_format": "#,##0.00"})
        self._prose = book.add_format({"text_wrap": True, "valign": "top"})
        self._prose_money = book.add_format({"num_format": "#,##0.00", "align": "left"})

    def add(
        self,
        name: str,
        rows: Sequence[Sequence[Any]],
        money: Iterable[int] = (),
        *,
        prose: bool = False,
        page_starts: Sequence[int] = (),
    ) -> Any:
        """A sheet with a header row. `money` names the columns to show with two decimals.

        A sheet of `prose` wraps its sentences. Each row of `page_starts` is printed on a new page.
        """
        if len(rows) > _EXCEL_ROWS:
            raise InputError(f"sheet {name} would have more rows than Excel takes. Use CSV.")
        sheet, money = self.book.add_worksheet(name), set(money)
        text, amount = (self._prose, self._prose_money) if prose else (self._text, self._money)
        widths = []
        for c, cells in enumerate(zip(*rows[:200], strict=True)):
            longest = max(len(cell) if isinstance(cell, str) else 10 for cell in cells)
            is_text = (
                len(cells) > 1
                and all(isinstance(cell, str) for cell in cells[1:])
                and any(cells[1:])
            )
            widths.append(min(longest, 100 if prose else 60) + 3)
            sheet.set_column(c, c, widths[-1], text if is_text else None)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, str):
                    if cell:
                        _write_text(sheet, r, c, cell, text if r else self._header)
                elif cell is None or cell != cell:
                    continue
                elif c in money:
                    sheet.write_number(r, c, cell, amount)
                elif isinstance(cell, float) and float(f"{cell:.15g}") != cell:
                    sheet.write_string(r, c, repr(cell))  # more digits than a cell would keep
                else:
                    sheet.write_number(r, c, cell)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        if page_starts:  # "fit to page" would override the breaks, so the scale is worked out here
            sheet.set_h_pagebreaks(list(page_starts))
            sheet.set_margins(0.4, 0.4)
            sheet.set_print_scale(max(10, min(100, 100 * _PAGE // (sum(widths) + len(widths)))))
        else:
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for rich-text XML, and write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


@contextmanager
def workbook(stream: io.BytesIO) -> Iterator[Workbook]:
    import xlsxwriter

    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        yield Workbook(book)
