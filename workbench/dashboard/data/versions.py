"""New versions of a visit's plant. Each stays usable even if the history cannot keep it."""

from contextlib import suppress

from lfp import InputError, Instance
from store import HistoryError
from workbench.dashboard.visit import Visit


def adopt(visit: Visit, adopted: Instance, before: Instance | None = None) -> None:
    """Its current containers will carry over to later exports of the plant."""
    with suppress(HistoryError):
        visit.history.adopt(before or visit.plant, adopted)
    _move_to(visit, adopted)


def edit(visit: Visit, edited: Instance) -> None:
    with suppress(HistoryError):
        visit.history.add_edit(visit.plant, edited)
    _move_to(visit, edited)


def receipt(visit: Visit, plant: Instance | None = None) -> tuple[str, ...]:
    try:
        return visit.history.plant_receipt((plant or visit.plant).digest)
    except HistoryError:
        return ()


def _move_to(visit: Visit, plant: Instance) -> None:
    scenario = visit.scenario
    visit.add(plant)
    with suppress(InputError):  # it names something that the new version lacks
        visit.adopt(scenario)
