"""A generated list of orders, as a plant would export it each week."""

import datetime

_BOXES = {"Tote": "10;20", "Crate": "20;40", "Cage": "40;80"}
RECIPE = {"fill": {"lead_time": 1, "trip_cost": 5, "fleet": 9}}


def orders(week=0, parts="ABCD", more=0):
    """Each part names only today's container. Lead times, trip costs and fleets are missing."""
    lines = ["Part;Container;Pieces per container;Container volume;Holding cost;Due date;Quantity"]
    for day in range(3):
        due = datetime.date(2027, 1, 4) + datetime.timedelta(7 * week + day)
        for part, box in zip(parts, ("Tote", "Tote", "Crate", "Cage"), strict=True):
            lines.append(f"{part}-1;{box};{_BOXES[box]};1;{due};{40 + more}")
    return "\n".join(lines) + "\n"
