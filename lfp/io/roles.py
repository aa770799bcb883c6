"""The roles that a column can have, and whom each one's figures belong to."""

KEYS = ("part", "container", "station")
STOCKS = ("opening_stock", "safety_stock", "max_stock")
BY_PERIOD = ("demand", "fleet", "trip_cost")
SIDES = ("length", "width", "height")
PART_SIDES = ("part_length", "part_width", "part_height")

OF_PART = ("holding_cost", "weight", "part_value", *PART_SIDES)
OF_USE = ("demand", "backlog", "prior_total", *STOCKS)  # of a part at one station
OF_PAIR = ("capacity", "lead_time")
CONTAINER_OPTIONS = ("footprint", "load", "tare", "max_weight", "price", "volume")
OF_CONTAINER = ("fleet", "trip_cost", *CONTAINER_OPTIONS, *SIDES)
OF_PLANT = (
    "plant_name",
    "verbatim",
    "fleet_count",
    "fleet_assumed",
    "currency",
    "periods_per_year",
)

BILL_FIGURES = ("usage", "take_rate", "scrap", "base_quantity", "build")
BILL_IDS = ("product", "model", "option")
OF_BILL = (*BILL_IDS, "level", *BILL_FIGURES)  # of a bill of materials, or its build plan
IN_A_PLAN = {"product": "part", "build": "demand"}  # which is read as a table of demand
LABELLED = (*BY_PERIOD, "build", "usage", "take_rate")  # a period or a product may follow these

NUMERIC = (*OF_USE, *OF_PAIR, *OF_PART, *OF_CONTAINER, "space", "periods_per_year", *BILL_FIGURES)
TEXT = (*KEYS, "period", "name", "current_container", "estimated", "dimensions", "demand_unit")
ROLES = tuple(dict.fromkeys((*TEXT, *NUMERIC, *OF_BILL, *OF_PLANT)))
IGNORE = "ignore"
COUNTED = (*OF_USE, "capacity")  # in pieces
# A plan can do without these, so a doubt about one leaves it out and does not stop the file.
EXTRA = (
    *(*CONTAINER_OPTIONS, *SIDES, "dimensions", "weight", "part_value", *PART_SIDES, "space"),
    *("estimated", "fleet_count", "fleet_assumed", "currency", "periods_per_year"),
)


def owner(role: str) -> str:
    """Whose figure this is: a "part", a "pair", a "container", a "station", and so on."""
    if role in OF_PLANT:
        return "plant"
    if role in OF_BILL and role != "usage":
        return "product"
    if role in (*OF_PAIR, "estimated"):
        return "pair"
    if role in (*OF_CONTAINER, "dimensions"):
        return "container"
    return "station" if role == "space" else "part"


def spoken(role: str) -> str:
    return role.replace("_", " ")
