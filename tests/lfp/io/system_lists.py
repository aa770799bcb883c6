"""A seeded plant, laid out as other systems list it, under names that lfp may not know."""

import datetime
import json
import random
import re
from collections import deque

from lfp import InputError, Recipe
from lfp.io import Source
from tests.lfp.io.exports import as_csv, as_xlsx

NAMES = {
    "part": ["Material", "Item No.", "Part number", "Customer article", "Ident", "Osa"],
    "container": ["Container", "Packaging", "Line-side pack", "HU type", "Laatikko"],
    "capacity": ["Pack qty", "Kanban Size", "Contained Quantity", "Pieces per Card", "Erä"],
    "lead_time": ["Lead time (days)", "Total Loop Days", "Repl. Time [d]", "Kierto"],
    "demand": ["Quantity", "Gross Requirement", "Rec./reqd qty", "Net need", "Tarve"],
    "date": ["Date", "Requirement date", "Period Start", "Päivä"],
}
LEGS = ["Days at Supplier", "Transit Time (days)", "Days at Plant", "Empty Return (days)"]
NOISE = {"Reorder point": 900, "MOQ": 5000, "No. of Kanbans": 30, "Unit price": 90, "Plant": 1}
MEASURES = [
    ("- Forecasted Demand", "+ Replenishment", "Forecasted Stock"),
    ("Gross requirements", "Planned orders", "On hand"),
    ("Tarve", "Saapuva", "Saldo"),
]
FORMS = (
    "daily", "list", "columns", "negative", "reversals", "changes", "cumulative",
    "cumulative columns", "orders", "deleted", "blocks", "measures", "headings", "one part",
    "buckets",
)  # fmt: skip
MONDAY = datetime.date(2027, 3, 1)


class SystemList:
    """`data` is the file, `recipe` what it lacks, and `truth` the plant that it means."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.form = FORMS[seed % len(FORMS)]
        is_foreign = rng.sample(list(NAMES), 2)  # the other columns have the usual name
        self.names = {
            r: rng.choice(own[1:] if r in is_foreign else own[:1]) for r, own in NAMES.items()
        }
        count = 1 if self.form == "one part" else rng.randint(3, 7)
        self.parts = [
            f"{rng.choice(['BR', 'CL'])}-{n}" for n in rng.sample(range(1000, 9999), count)
        ]
        length = {"daily": 1, "buckets": 20}.get(self.form, rng.randint(3, 5))
        self.days = [MONDAY + datetime.timedelta(t + 2 * (t // 5)) for t in range(length)]
        self.demand = {p: [rng.randint(20, 90) * 7 for _ in self.days] for p in self.parts}
        self.recipe = {"fill": {"trip_cost": 2, "fleet": 500, "holding_cost": 0.01}}
        packs = self.packaging()
        head, *lines = getattr(self, self.form.replace(" ", "_"))()
        if self.form == "daily" or (
            self.form in ("list", "changes", "columns") and rng.random() < 0.5
        ):
            at, own = head.index(self.names["part"]), {row[0]: row[1:] for row in packs}
            sheets = {"List": [head + packs[0][1:], *(line + own[line[at]] for line in lines)]}
        else:
            packs[0][0] = rng.choice([self.names["part"], "Part number"])
            sheets = {"List": [head, *lines], "Master": packs}
        self.data = as_xlsx(sheets) if len(sheets) > 1 else as_csv(sheets["List"], rng.choice(",;"))
        self.truth = {part: (self.demand[part], self.packs[part]) for part in self.parts}

    def packaging(self):
        rng, names = self.rng, self.names
        self.loop = rng.choice(["one column", "one column", "legs", "days and hours", "none"])
        head = {
            "legs": rng.sample(LEGS, rng.randint(2, 4)),
            "none": [],
            "one column": [names["lead_time"]],
        }
        head = head.get(self.loop, ["Repl. Lead Time (days)", "Repl. Lead Time (h:min)"])
        noise, rows, self.packs = rng.sample(list(NOISE), rng.randint(0, 3)), [], {}
        self.recipe["calendar"] = {"hours_per_day": 16}
        for part in self.parts:
            loop = [rng.randint(1, 5) for _ in head]
            lead_time = sum(loop) or self.recipe["fill"].setdefault("lead_time", 0.5)
            if self.loop == "days and hours":
                lead_time, loop[1] = loop[0] + loop[1] / 16, f"0{loop[1]}:00"
            kind, capacity = rng.choice(["KLT4315", "KLT6428", "Cage"]), rng.randint(1, 90) * 6
            self.packs[part] = {kind: (capacity, lead_time)}
            rows.append([part, kind, capacity, *loop, *(rng.randint(1, NOISE[n]) for n in noise)])
        return [[names["part"], names["container"], names["capacity"], *head, *noise], *rows]

    def lines(self):
        return [
            [p, d, q] for p in self.parts for d, q in zip(self.days, self.demand[p], strict=True)
        ]

    def head(self, *more):
        return [self.names["part"], self.names["date"], self.names["demand"], *more]

    def daily(self):
        self.recipe["periods"] = ["Day 1"]
        name = self.rng.choice(
            ["Daily usage", "ADU", "NET DAILY CONSUMPTION", "Pcs per day", "Part demand"]
        )
        return [[self.names["part"], name], *([p, *self.demand[p]] for p in self.parts)]

    def list(self):
        rows = ([*line, self.rng.randint(0, 900)] for line in self.lines())
        return [self.head("Projected Available Balance"), *rows]

    def columns(self):
        return [[self.names["part"], *self.days], *([p, *self.demand[p]] for p in self.parts)]

    def negative(self):
        rows = [[p, d, -q, "DepReq"] for p, d, q in self.lines()]
        rows += [[p, MONDAY - datetime.timedelta(3), 900, "SchLne"] for p in self.parts]
        return [self.head("MRP element"), *sorted(rows)]

    def reversals(self):
        rows = [[p, d, -q, 261] for p, d, q in self.lines()]
        rows[1][2] -= 15
        rows += [[*rows[1][:2], 15, 262], [*rows[0][:2], 2400, 101]]
        return [self.head("Movement Type"), *rows]

    def changes(self):
        rows = self.lines()
        rows[2][2] += 120
        return [self.head(), *rows, [*rows[2][:2], -120]]

    def running(self):
        priors = {part: self.rng.randint(1, 30) * 1000 for part in self.parts}
        totals = {
            p: [priors[p] + sum(self.demand[p][: t + 1]) for t in range(len(self.days))]
            for p in self.parts
        }
        return self.rng.choice(["Cum Received", "Prior cum", "Eingangs-FZ"]), priors, totals

    def cumulative(self):
        name, priors, totals = self.running()
        head = [*self.head()[:2], self.rng.choice(["Cum Required", "Quantity", "YTD due"]), name]
        return [
            head,
            *(
                [p, d, q, priors[p]]
                for p in self.parts
                for d, q in zip(self.days, totals[p], strict=True)
            ),
        ]

    def cumulative_columns(self):
        name, priors, totals = self.running()
        return [
            [self.names["part"], name, *self.days],
            *([p, priors[p], *totals[p]] for p in self.parts),
        ]

    def orders(self):
        rows = [["Reference", self.names["date"], "Components/Product", self.names["demand"]]]
        for t, day in enumerate(self.days):
            own = [["", "", part, self.demand[part][t]] for part in self.parts]
            own[0][:2] = f"WH/MO/000{t}", day
            rows += own
        return rows

    def deleted(self):
        header, no, yes = self.rng.choice(
            [("Item deleted", "", "X"), ("Cancelled", False, True), ("Active", "yes", "no")]
        )
        return [self.head(header), *([*line, no] for line in self.lines()), [*self.lines()[1], yes]]

    def figures(self):
        return [self.rng.randint(0, 2000) for _ in self.days]

    def blocks(self):
        used, *others = self.rng.choice(MEASURES)
        rows = [[self.names["part"], *self.days]]
        for part in self.parts:
            rows += [[part, *self.figures()], [used, *self.demand[part]]]
            rows += [[label, *self.figures()] for label in others]
        return rows

    def measures(self):
        used, first, last = self.rng.choice(MEASURES)
        rows = [[self.names["part"], "Line type", *self.days]]
        for part in self.parts:
            rows += [
                [part, first, *self.figures()],
                ["", used, *self.demand[part]],
                ["", last, *self.figures()],
            ]
        return rows

    def headings(self):
        form, rows = self.rng.choice(["Material: {}", "{}", "Part {} Bracket"]), [self.head()[1:]]
        for part in self.parts:
            rows += [[form.format(part)], *(line[1:] for line in self.lines() if line[0] == part)]
        return rows

    def one_part(self):
        self.recipe["fill"]["part"] = self.parts[0]
        return [line[1:] for line in (self.head(), *self.lines())]

    def buckets(self):
        """Five days, then three weeks."""
        for own in self.demand.values():
            own[5:] = [own[t - t % 5] for t in range(5, 20)]
        starts = [*range(5), 5, 10, 15]
        rows = {p: [self.demand[p][t] * (5 if t > 4 else 1) for t in starts] for p in self.parts}
        days = [self.days[t] for t in starts]
        if self.rng.random() < 0.5:
            return [
                self.head(),
                *([p, *one] for p in rows for one in zip(days, rows[p], strict=True)),
            ]
        days[5:] = self.rng.choice([days[5:], ["CW 10", "CW 11", "CW 12"]])
        return [[self.names["part"], *days], *([p, *own] for p, own in rows.items())]


def as_read(plant):
    return {
        item.id: (
            list(item.demand),
            {k: (p.capacity, p.lead_time) for k, p in item.packaging.items()},
        )
        for item in plant.items
    }


def follow(data, recipe, truth, most=400):
    """The readings it takes to reach `truth`, breadth first, by the lines that errors print."""
    source, queue, seen = Source(data, "list"), deque([Recipe.from_dict(recipe)]), set()
    while queue and len(seen) < most:
        if (key := json.dumps((one := queue.popleft()).to_dict(), sort_keys=True)) in seen:
            continue
        seen.add(key)
        try:
            if as_read(source.read(one).instance) == truth:
                return len(seen)
        except InputError as error:
            offers = re.findall(r"^\s+.*?: (\{.*\})$", str(error), re.MULTILINE)
            queue += [one.merged(json.loads(lines)) for lines in offers if '"..."' not in lines]
    return None
