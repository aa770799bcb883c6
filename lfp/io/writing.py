"""An instance as tables that read back equal, and the one safe way to write cells."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lfp import limits
from lfp.errors import InputError
from lfp.instance import Container, Instance, Item
from lfp.io import roles
from lfp.io.reading.cells import ids
from lfp.io.reading.parsing import headers, labels, spelling
from lfp.io.reading.periods import horizon
from lfp.io.reading.report import Ledger
from lfp.io.recipe import Recipe
from lfp.validation import Frozen

Rows = list[list[Any]]
PLANT_COLUMNS = roles.OF_PLANT
TEXT_COLUMNS = (
    *roles.TEXT,
    "product",
    "plant_name",
    "verbatim",
    "fleet_count",
    "fleet_assumed",
    "currency",
)
_OF_PART = ("name", "station", "current_container", *roles.STOCKS, "weight")
_OF_PLANT = ("fleet_count", "currency", "periods_per_year")
_EXCEL_ROWS = 1_048_576
_PAGE = 80  # characters across an upright A4 page, even where a wider font stands in for Calibri


class _Form:
    """The columns that an instance needs, and each record's cells under them."""

    def __init__(self, instance: Instance, every_column: bool) -> None:
        def needed(names: Sequence[str], records: Sequence[Frozen]) -> list[str]:
            defaults = type(records[0]).model_fields
            return [
                name
                for name in names
                if every_column or any(getattr(r, name) != defaults[name].default for r in records)
            ]

        self.instance, self.periods = instance, instance.periods
        self.of_part = needed(_OF_PART, instance.items)
        if instance.stations and "station" not in self.of_part:
            self.of_part.insert(0, "station")
        self.of_container = needed(roles.CONTAINER_OPTIONS, instance.containers)
        packs = [pack for item in instance.items for pack in item.packaging.values()]
        self.of_pair = ["capacity", "lead_time", *needed(["estimated"], packs)]
        self.varies = {
            name: any(isinstance(getattr(kind, name), tuple) for kind in instance.containers)
            for name in ("fleet", "trip_cost")
        }
        self.part_header = [*self.of_part, "holding_cost", *self._each("demand")]
        self.part_header += [f"usage {product.id}" for product in instance.products]
        self.products: Rows = [["product", *self._each("build")]] if instance.products else []
        self.products += [[product.id, *product.build] for product in instance.products]
        self.container_header = [
            header
            for name, varies in self.varies.items()
            for header in (self._each(name) if varies else [name])
        ] + self.of_container
        self.flags = {"verbatim": "yes"} if _would_be_misread(instance) else {}
        about = needed(_OF_PLANT, [instance]) + ["fleet_assumed"] * instance.fleet_assumed
        self.plant = {"plant_name": instance.name} | dict(
            zip(about, _cells(instance, about), strict=True)
        )

    def _each(self, name: str) -> list[str]:
        return [f"{name} {period}" for period in self.periods]

    def part(self, item: Item) -> list[Any]:
        usage = [item.usage.get(name, "") for name in self.instance.product_index]
        return [*_cells(item, self.of_part), item.holding_cost, *item.demand, *usage]

    def container(self, kind: Container) -> list[Any]:
        cells: list[Any] = []
        for name, varies in self.varies.items():
            value = getattr(kind, name)
            cells += (
                value
                if isinstance(value, tuple)
                else [value] * (len(self.periods) if varies else 1)
            )
        return cells + _cells(kind, self.of_container)

    def pairs(self) -> Iterator[tuple[Item, Container, list[Any]]]:
        kinds, place = self.instance.containers, self.instance.type_index
        for item in self.instance.items:
            for name in sorted(item.packaging, key=place.__getitem__):
                cells = _cells(item.packaging[name], self.of_pair)
                yield item, kinds[place[name]], [item.id, name, *cells]


def _cells(record: Frozen, names: Sequence[str]) -> list[Any]:
    values = (getattr(record, name) for name in names)
    return ["yes" if v is True else "" if v is None or v is False else v for v in values]


def _would_be_misread(instance: Instance) -> bool:
    """Whether the reader's tolerance might merge, reorder, drop or question any of this plant."""
    names, ledger = instance.periods, Ledger(Recipe())
    if horizon.arrange([names], ledger).names != names or ledger.questions:
        return True
    if not set.intersection(*(set(labels.kinds(name)) for name in names)):
        return True
    for role in roles.BY_PERIOD:
        meanings = [headers.meaning(f"{role} {name}") for name in names]
        if [(m.role, m.period, m.unit) for m in meanings] != [(role, name, None) for name in names]:
            return True
    ids_of = (
        instance.part_index,
        instance.type_index,
        instance.station_index,
        instance.product_index,
    )
    texts = (*(item.name for item in instance.items), instance.name, instance.currency)
    return any(map(ids.looks_broken, filter(None, texts))) or any(
        len(set(map(spelling.same_name, own))) < len(own)
        or any(
            spelling.is_total(name) or ids.looks_broken(name) or ids.damage(name) for name in own
        )
        for own in (names, *ids_of)
    )


def _finish(rows: Rows, extra: dict[str, Any]) -> Rows:
    """Add columns whose value stands on the first row alone."""
    if len(rows[0]) + len(extra) > limits.COLUMNS:
        raise InputError(
            f"a table of this plant has more than {limits.COLUMNS:,} columns. Use JSON."
        )
    added = [list(extra), list(extra.values())]
    return [row + (added[n] if n < 2 else [""] * len(extra)) for n, row in enumerate(rows)]


def one_table(instance: Instance) -> Rows:
    form = _Form(instance, every_column=False)
    header = ["part", "container", *form.of_pair, *form.container_header, *form.part_header]
    end = ["space"] * bool(instance.stations) + (form.products[0] if form.products else [])
    header += end

    def row(cells: dict[str, Any]) -> list[Any]:
        return [cells.get(name, "") for name in header]

    rows, pairs, end = [header], list(form.pairs()), [""] * len(end)
    if list(dict.fromkeys(kind.id for _, kind, _ in pairs)) != list(instance.type_index):
        # Rows without a part keep the containers' order, and those that no part uses.
        for kind in instance.containers:
            own = zip(form.container_header, form.container(kind), strict=True)
            rows.append(row({"container": kind.id, **dict(own)}))
    containers = {kind.id: form.container(kind) for kind in instance.containers}
    rows += [[*cells, *containers[kind.id], *form.part(item), *end] for item, kind, cells in pairs]
    rows += [
        row({"station": one.id, "space": _cells(one, ["space"])[0]}) for one in instance.stations
    ]
    rows += [row(dict(zip(form.products[0], own, strict=True))) for own in form.products[1:]]
    return _finish(rows, form.plant | form.flags)


def three_tables(instance: Instance) -> dict[str, Rows]:
    """The workbook's sheets: parts, their packaging and containers, then stations and products."""
    form = _Form(instance, every_column=True)
    parts = [["part", *form.part_header], *([item.id, *form.part(item)] for item in instance.items)]
    containers = [["container", *form.container_header]]
    containers += [[kind.id, *form.container(kind)] for kind in instance.containers]
    packaging = [["part", "container", *form.of_pair], *(cells for _, _, cells in form.pairs())]
    stations = [["station", "space"], *(_cells(one, ["id", "space"]) for one in instance.stations)]
    return {
        "Parts": _finish(parts, form.flags),
        "Packaging": packaging,
        "Containers": _finish(containers, form.plant | form.flags),
        "Stations": stations,
    } | ({"Products": form.products} if form.products else {})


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
