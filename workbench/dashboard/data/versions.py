"""New versions of a visit's plant. Each stays usable even if the history cannot keep it."""

from contextlib import suppress

from lfp import InputError, Instance
from store import HistoryError
from workbench.dashboard.visit import Visit, opening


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
    """A plant that has just gained a year opens on the long run, unless the user chose a case."""
    scenario, is_chosen = visit.scenario, visit.scenario != opening(visit.plant)
    visit.add(plant)
    if is_chosen:
        with suppress(InputError):  # it names something that the new version lacks
            visit.adopt(scenario)
