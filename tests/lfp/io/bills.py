"""A generated plant as a bill of materials, a build plan and a packaging list, in many forms."""

import csv
import datetime
import io
import random
from collections import deque

import xlsxwriter

from lfp.io import Recipe, Source

FILL = {"fill": {"lead_time": 0.5, "trip_cost": 2, "fleet": 500, "holding_cost": 0.01}}


def as_csv(rows, delimiter=","):
    csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode()


def as_files(sheets):
    return Source.of([(f"{name}.csv", as_csv(rows)) for name, rows in sheets.items()])


def as_workbook(sheets):
    options = {"default_date_format": "yyyy-mm-dd", "in_memory": True}
    with xlsxwriter.Workbook(stream := io.BytesIO(), options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
    return Source(stream.getvalue(), "plant.xlsx")


def demand(plant):
    return {item.id: [round(n, 6) for n in item.demand] for item in plant.items}


def reach(source, wanted, recipe=FILL, most=3):
    """The reading with this demand that offered answers lead to. None if it is misread unasked."""
    queue = deque([(Recipe.from_dict(recipe), 0)])
    while queue:
        recipe, answers = queue.popleft()
        reading = source.read(recipe)
        if reading.plant and demand(reading.plant) == wanted:
            return reading
        if reading.questions and answers < most:
            queue += [(recipe.merged(a.lines), answers + 1) for a in reading.questions[0].answers]
    return None


class Works:
    """`lines` are (parent, part, station, quantity, take rate). Its demand comes by recursion."""

    BILLS = ("list", "blocks", "headings", "levels", "columns", "vehicles")
    PLANS = ("wide", "long", "across", "sequence")

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.form = self.BILLS[seed % len(self.BILLS)]
        names = rng.choice([["Van", "Coupe", "Pickup"], ["FG-10", "FG-20", "FG-30"], _NUMBERED])
        self.products = names[: rng.randint(2, 3)]
        self.days = [datetime.date(2027, 5, 17 + t) for t in range(rng.randint(2, 4))]
        self.build = {p: [rng.randint(1, 6) for _ in self.days] for p in self.products}
        parts = [rng.choice(["{}", "K-{}"]).format(50_113 + 97 * n) for n in range(6)]
        is_deep = self.form in ("list", "blocks", "levels") and rng.random() < 0.7
        assemblies = ["SUB-A", "SUB-B"] * is_deep
        self.has_stations, self.has_rates = rng.random() < 0.5, rng.random() < 0.4
        self.has_rates &= self.form not in ("columns", "vehicles")
        self.lines = []
        for n, parent in enumerate([*assemblies, *self.products]):
            for part in [*rng.sample(parts, 3), *assemblies[:n]]:
                station = rng.choice(["S1", "S2"]) if self.has_stations else ""
                station = "" if parent in assemblies and rng.random() < 0.5 else station
                rate = rng.choice([1, 0.5, 0.25]) if self.has_rates else 1
                self.lines.append((parent, part, station, rng.randint(1, 4), rate))

    def under(self, parent):
        return [line for line in self.lines if line[0] == parent]

    def takes(self, parent, above=""):
        for _, part, station, quantity, rate in self.under(parent):
            below = list(self.takes(part, station or above)) or [(part, station or above, 1)]
            yield from ((leaf, at, pieces * quantity * rate) for leaf, at, pieces in below)

    def usage(self):
        uses = [(p, *use) for p in self.products for use in self.takes(p)]
        found = {}
        for product, part, station, pieces in uses:
            is_split = len({at for _, other, at, _ in uses if other == part}) > 1
            own = found.setdefault(f"{part} @ {station}" if is_split else part, {})
            own[product] = own.get(product, 0) + pieces
        return found

    def demand(self):
        periods = range(len(self.days))
        return {
            part: [round(sum(n * self.build[p][t] for p, n in own.items()), 6) for t in periods]
            for part, own in self.usage().items()
        }

    def sheets(self):
        parts = dict.fromkeys(part.split(" @ ")[0] for part in self.usage())
        packaging = [["Part number", "Container", "Pack qty"], *([p, "Tote", 20] for p in parts)]
        names = self.rng.choice([("BOM", "Build plan", "Packaging"), ("A", "B", "C")])
        found = list(zip(names, (self.bill(), self.plan(), packaging), strict=True))
        self.rng.shuffle(found)
        return dict(found)

    def vehicles(self):
        built = [(d, p) for t, d in enumerate(self.days) for p in self.products]
        each = [(d, p) for d, p in built for _ in range(self.build[p][self.days.index(d)])]
        return [(f"WV{7000 + n}", day, product) for n, (day, product) in enumerate(each)]

    def plan(self):
        pick, build = self.rng.choice, self.build
        key, date = pick(["Model", "Product", "Material", "Typ", "End item"]), pick(["Date", "Day"])
        form = "sequence" if self.form == "vehicles" else pick(self.PLANS)
        if form == "sequence":
            return [["VIN", "Line-on date", "Model"], *map(list, self.vehicles())]
        if form == "wide":
            total = [["Total", *map(sum, zip(*build.values(), strict=True))]] * pick([0, 1])
            return [[key, *self.days], *([p, *build[p]] for p in self.products), *total]
        if form == "across":
            rows = zip(self.days, *build.values(), strict=True)
            return [[date, *self.products], *map(list, rows)]
        rows = [[d, p, build[p][t]] for t, d in enumerate(self.days) for p in self.products]
        return [[date, key, pick(["Quantity", "Planned qty", "Volume", "Lot"])], *rows]

    def bill(self):
        pick = self.rng.choice
        parent, part = pick([("Parent", "Component"), ("Model", "Part"), ("Material", "Component")])
        parent, part = pick([(parent, part), (parent, part), ("Oben", "Unten")])
        header = [part, pick(["Qty per", "Quantity", "Usage", "Menge pro Fahrzeug", "Faktor"])]
        header += ["Station"] * self.has_stations + ["Take rate"] * self.has_rates
        scale = pick(["{:.0%}".format, float, lambda rate: 100 * rate])

        def cells(line):
            rest = [line[2]] * self.has_stations + [scale(line[4])] * self.has_rates
            return [line[1], line[3], *rest]

        def indented(name, level):
            for line in self.under(name):
                yield [mark(level), *cells(line)]
                yield from indented(line[1], level + 1)

        if self.form == "list":
            return [[parent, *header], *([line[0], *cells(line)] for line in self.lines)]
        if self.form == "blocks":
            rows = [[x[0] * (x == self.under(x[0])[0]), *cells(x)] for x in self.lines]
            return [[parent, *header], *rows]
        if self.form == "headings":
            blocks = ([[], [p], *map(cells, self.under(p))] for p in self.products)
            return [header, *(row for block in blocks for row in block)]
        if self.form == "levels":
            mark = pick([int, lambda level: "." * level + str(level)])
            blocks = ([[0, p], *indented(p, 1)] for p in self.products)
            return [["Level", *header], *(row for block in blocks for row in block)]
        if self.form == "vehicles":
            rows = ([vin, *cells(x)] for vin, _, p in self.vehicles() for x in self.under(p))
            return [["VIN", *header], *rows]
        titles = map(pick(["{}", "Qty/Veh {}", "{} (qty)"]).format, self.products)
        rows = {}
        for product, name, station, quantity, _ in self.lines:
            row = rows.setdefault((name, station), dict.fromkeys(self.products, pick(["", 0])))
            row[product] = quantity
        table = [[*key[: 1 + self.has_stations], *row.values()] for key, row in rows.items()]
        return [[part, *["Station"] * self.has_stations, *titles], *table]


_NUMBERED = ["900114", "900227", "900352"]
