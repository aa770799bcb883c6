"""A seeded plant, dressed up as an export in a seeded mix of the ways that exports have."""

import datetime
import html
import random
from itertools import groupby

from tests.lfp.io.exports import as_csv, as_xlsx

ROLES = ("part", "container", "capacity", "lead_time", "holding_cost", "fleet", "trip_cost")
LANGUAGES = [
    "part|container|capacity|lead_time|holding_cost|fleet|trip_cost|station|demand",
    "Part No.|Container Type|Pack Qty|Lead time|Holding cost|Fleet|Trip cost|Point of use|Usage",
    "Material|Behälter|Füllmenge|Umlaufzeit|Lagerkosten|Flotte|Fahrtkosten|Verbauort|Bedarf",
    "Código|Embalagem|Capacidade|Prazo|Custo de estoque|Frota|Custo por viagem|Posto|Demanda",
    "ITEM|BOX|PCS/BOX|ROUND TRIP|CARRYING COST|FLEET SIZE|COST PER TRIP|WORK CENTER|DEMAND",
]
WEEKS = [
    "Mon Tue Weds Thu Fri", "Mo Di Mi Do Fr Sa", "Lun Mar Mer Jeu Ven", "Ma Di Wo Do Vr",
    "Seg Ter Qua Qui Sex", "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
]  # fmt: skip
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%d-%b", "%d/%m/%Y", "%m/%d/%Y", "%a %d.%m.", "%b %d", "%Y%m%d"]
NUMBERED = ["KW %V", "CW%V", "%G-W%V", "%V/%g", "W%V", "%V.%G", "w/c %d %b", "Wk %V (%G)"]
SUMMARIES = {
    sum: ["Total", "Total weekly demand", "Demand (sum)", "Gesamt", "Horizon", "Demand all", "Σ"],
    max: ["Peak", "Demand max", "Peak demand", "Worst case"],
    (lambda row: round(sum(row) / len(row), 2)): ["Avg", "Mean demand", "ADU", "Ø"],
}
FIGURES = [
    "Price", "Unit price", "Weight", "Unit weight (kg)", "Usage per vehicle", "Annual usage", "MOQ",
    "Length", "Width", "Supplier no.", "Stock", "Days of supply", "Volume", "Load", "Std cost",
    "Take rate %", "Qty/veh", "Rack", "Shelf life", "Distance (km)", "Kanban cards", "Lot size",
    "Revision", "Plant", "SLoc", "Cost center", "Tariff", "Layers", "Area", "Line",
]  # fmt: skip
TEXTS = {
    "Supplier": ["Acme", "Bolt & Co", "Sun Metals"],
    "ABC": ["A", "B", "C"],
    "UoM": ["EA", "PC"],
    "Status": ["Active", "New", "Obsolete"],
    "Last updated": ["2026-11-02", "2026-12-01"],
    "Date": ["2026-11-02", "2026-12-01"],
    "Remarks": ["", "see drawing", "Total redesign"],
    "Shift": ["Early", "Late"],
    "Delivery day": ["Mon", "Thu"],
    "Model": ["X1", "M3", "Q5"],
}
TOTALS = ["Total", "Subtotal", "Summe", "*", "Ergebnis", "Yhteensä", ""]


def periods(rng, count):
    """Their names, and what one of them lasts."""
    start = datetime.date(2026, 11, 2) + datetime.timedelta(7 * rng.randrange(12))
    match rng.randrange(6):
        case 0:
            week, first = rng.choice(WEEKS).split(), rng.choice([0, 0, 3])
            return [week[(first + t) % len(week)] for t in range(count)], "day"
        case 1:
            form, days = rng.choice(DATES), [t + 2 * (t // 5) for t in range(count)]
            return [(start + datetime.timedelta(t)).strftime(form) for t in days], "day"
        case 2:
            form = rng.choice(NUMBERED)
            return [
                (start + datetime.timedelta(7 * t)).strftime(form) for t in range(count)
            ], "week"
        case 3:
            form, first = rng.choice(["%b", "%b %Y", "%m/%Y", "%Y-%m", "%B"]), rng.randrange(12)
            months = [divmod(first + t, 12) for t in range(count)]
            return [datetime.date(2026 + y, m + 1, 1).strftime(form) for y, m in months], "month"
        case 4:
            form, first = rng.choice(["{}h", "{:02}:00"]), rng.choice([6, 21])
            return [form.format((first + t) % 24) for t in range(count)], "hour"
    form = rng.choice(["D{}", "Day {}", "D+{}"])
    return [form.format(t + 1) for t in range(count)], "day"


def plant(rng, count):
    """Its rows: one for each part, station and container."""
    types = [
        {"container": name, "fleet": rng.randint(5, 900), "trip_cost": rng.randint(2, 160) / 2}
        for name in rng.sample(["KLT", "GLT", "Tote", "Cage 2", "6280"], rng.randint(1, 4))
    ]
    form = rng.choice(["A{}", "00{}", "{}-01", "77{}", "P {} L"])
    has_stations, rows = rng.random() < 0.3, []
    for number in rng.sample(range(1000, 9999), rng.randint(2, 9)):
        part = {"part": form.format(number), "holding_cost": rng.randint(1, 300) / 100}
        packs = [
            kind | {"capacity": rng.randint(1, 400) * 5, "lead_time": rng.randint(1, 12) / 4}
            for kind in rng.sample(types, rng.randint(1, len(types)))
        ]
        for station in rng.sample(["S10", "S20", "Door"], rng.randint(1, 2 if has_stations else 1)):
            size = rng.choice([20, 300, 4000])
            used = [rng.randint(1, size) * (rng.random() > 0.1) for _ in range(count)]
            rows += [
                part | pack | {"demand": used, "station": station * has_stations} for pack in packs
            ]
    return rows


def truth(rows):
    found = {}
    for row in rows:
        is_split = len({one["station"] for one in rows if one["part"] == row["part"]}) > 1
        name = f"{row['part']} @ {row['station']}" if is_split else row["part"]
        found[name, row["container"]] = (*(row[role] for role in ROLES[2:]), *row["demand"])
    return found


def as_read(instance):
    kinds = {kind.id: kind for kind in instance.containers}
    return {
        (item.id, name): (
            *(pack.capacity, pack.lead_time, item.holding_cost),
            *(kinds[name].fleet, kinds[name].trip_cost, *item.demand),
        )
        for item in instance.items
        for name, pack in item.packaging.items()
    }


class Export:
    """`data` is the file, `truth` what it must be read as, and `ways` how it was dressed."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.ways = []
        self.periods, self.length = periods(rng, rng.randint(2, 7))
        self.rows = plant(rng, len(self.periods))
        self.names = dict(
            zip((*ROLES, "station", "demand"), rng.choice(LANGUAGES).split("|"), strict=True)
        )
        is_long = len(set(self.periods)) == len(self.periods) and self.does("long", 0.2)
        if is_long:
            self.rows = [
                next(own) for _, own in groupby(self.rows, lambda r: (r["part"], r["station"]))
            ]
        self.truth = truth(self.rows)
        columns = self.columns()
        self.data = self.save(self.long(columns) if is_long else self.wide(columns))

    def does(self, way, chance):
        if self.rng.random() < chance:
            self.ways.append(way)
        return way in self.ways

    def columns(self):
        """All but the demand, as (header, cells)."""
        rng, rows = self.rng, self.rows
        roles = [*ROLES, *["station"] * bool(rows[0]["station"])]
        found = {role: (self.names[role], [row[role] for row in rows]) for role in roles}

        def convert(role, unit, factor):
            header, cells = found[role]
            found[role] = f"{header} ({unit})", [round(cell * factor, 6) for cell in cells]

        if self.does("lead time in a unit", 0.15):
            ways = {
                "day": ("days", 1),
                "week": ("days", 7),
                "month": ("days", 30),
                "hour": ("min", 60),
            }
            convert("lead_time", *ways[self.length])
        if self.does("cents", 0.1):
            convert("holding_cost", "cents", 100)
        if self.does("units in cells", 0.1):
            found["capacity"] = found["capacity"][0], [f"{n} pcs" for n in found["capacity"][1]]
        columns = list(found.values())
        if self.does("other columns", 0.6):
            for header in rng.sample([*FIGURES, *TEXTS], rng.randint(1, 6)):
                values = TEXTS.get(header) or [
                    rng.randint(1, 10 ** rng.randint(1, 5)) for _ in range(9)
                ]
                own = {row["part"]: rng.choice(values) for row in rows}
                columns.insert(
                    rng.randint(1, len(columns)), (header, [own[r["part"]] for r in rows])
                )
        if self.does("shuffled", 0.2):
            rng.shuffle(columns)
        if self.does("line numbers", 0.15):
            header, step = rng.choice(["Pos", "No.", "Item No.", "#"]), rng.choice([1, 10])
            columns.insert(0, (header, [step * (n + 1) for n in range(len(rows))]))
        return columns

    def long(self, columns):
        head = [header for header, _ in columns if header != "Date"]
        lines = []
        for n, row in enumerate(self.rows):
            cells = [cells[n] for header, cells in columns if header != "Date"]
            for name, used in zip(self.periods, row["demand"], strict=True):
                first = self.rng.randint(0, used)
                lines += [
                    [*cells, name, q] for q in self.rng.choice([[used], [first, used - first]])
                ]
        when = self.rng.choice(["Period", "Due"])
        return {"Orders": [[*head, when, self.rng.choice(["Qty", self.names["demand"]])], *lines]}

    def wide(self, columns):
        rng, rows, word = self.rng, self.rows, self.names["demand"]
        form = rng.choice(["{}", "{}", word + " {}", word + " ({})", "{} " + word, "Forecast {}"])
        zero = "-" if self.does("dashes", 0.2) else 0
        dated = [
            (form.format(name), [row["demand"][t] or zero for row in rows])
            for t, name in enumerate(self.periods)
        ]
        block = list(dated)
        for figure, headers in SUMMARIES.items() if self.does("summaries", 0.4) else ():
            if rng.random() < 0.6:
                column = rng.choice(headers), [figure(row["demand"]) for row in rows]
                block.insert(rng.choice([0, len(block)]), column)
        at = rng.choice([len(columns), len(columns), rng.randint(1, len(columns))])
        columns = [*columns[:at], *block, *columns[at:]]
        head, *lines = map(list, zip(*([h, *cells] for h, cells in columns), strict=True))
        part = head.index(self.names["part"])
        summed = [c for c, column in enumerate(columns) if any(column is one for one in block)]
        groups = [list(own) for _, own in groupby(lines, lambda line: line[part])]
        if self.does("demand on its own sheet", 0.1):
            keys = [
                c for c, h in enumerate(head) if h in (self.names["part"], self.names["station"])
            ]
            demand = dict.fromkeys(tuple(line[c] for c in keys + summed) for line in [head, *lines])
            master = [[v for c, v in enumerate(line) if c not in summed] for line in [head, *lines]]
            return {"Master": master, "Requirements": list(map(list, demand))}

        def total(own):
            line = [""] * len(head)
            line[part] = rng.choice(TOTALS)
            for c in summed:
                line[c] = round(sum(one[c] for one in own if one[c] != "-"), 2)
            return line

        has_subtotals = self.does("subtotals", 0.15)
        if self.does("pivot", 0.15) and not rows[0]["station"]:
            for line in (line for group in groups for line in group[1:]):
                line[part] = ""
        halves = [groups[:1], groups[1:]] if self.does("a sheet for each line", 0.15) else [groups]
        sheets = {}
        for n, half in enumerate(halves):
            body = [line for own in half for line in own + [total(own)] * has_subtotals]
            body += [total([line for own in half for line in own])] * self.does("total", 0.2)
            title = [["Plan for every part"], ["Plant 12", "", "week 51"], []] * self.does(
                "title", 0.2
            )
            sheets[f"Line {n + 1}"] = [*title, head, *body]
        return sheets

    def save(self, sheets):
        if len(sheets) > 1 or self.does("xlsx", 0.1):
            return as_xlsx(sheets)
        (rows,) = sheets.values()
        is_european, is_grouped = self.does("decimal commas", 0.3), self.does("thousands", 0.2)

        def text(cell):
            if isinstance(cell, str):
                return cell
            written = f"{cell:,.10g}" if is_grouped else f"{cell:.10g}"
            return written.translate(str.maketrans(",.", ".,")) if is_european else written

        rows = [list(map(text, row)) for row in rows]
        if self.does("html", 0.1):
            lines = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
            return f"<table><tr>{'</tr><tr>'.join(lines)}</tr></table>".encode()
        return as_csv(rows, self.rng.choice(";\t" if is_european else ",,;\t"))
