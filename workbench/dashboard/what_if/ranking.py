"""Which of a plant's many types and stations the controls offer first."""

from dataclasses import dataclass, field

from lfp import Scenario
from lfp.tables.view import View
from workbench.charts.fleet_use import peaks
from workbench.charts.style import colours
from workbench.dashboard.plan.limit_views import NEARLY_FULL, fullest_stations
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait


@dataclass
class Ranking:
    """As they stand in the plant's own plan. It is made once, so that no slider moves away."""

    types: list[str] = field(default_factory=list)
    stations: list[str] = field(default_factory=list)
    used: dict[str, int] = field(default_factory=dict)  # of each type, at its peak
    is_settled: bool = False

    def follow(self, view: View) -> None:
        """The two fullest types, then the largest that are nearly full, then the rest."""
        ranked = peaks(view.fleet)
        large = ranked[ranked["Share"] >= NEARLY_FULL].sort_values("Used", ascending=False)
        self.types = list(dict.fromkeys([*ranked["Name"][:2], *large["Name"], *ranked["Name"]]))
        stations = [*fullest_stations(view)["Name"], *view.instance.station_index]
        self.stations = list(dict.fromkeys(stations))
        self.used = dict(zip(view.instance.type_index, view.report.need.max(axis=1), strict=True))


def ranking(visit: Visit) -> Ranking:
    known = visit.state(Ranking, per_plant=True)
    if known.is_settled:
        return known
    question = visit.ask("ranking", Scenario())
    wait(lambda s: question.answer.result.plan or not question.job or question.job.wait(s), 3)
    answer = question.answer
    if answer.result.plan:
        known.follow(answer.view)
    else:
        short = answer.result.shortfall
        known.types = sorted(colours(visit.plant), key=lambda name: -short.get(name, 0))
        known.stations = list(visit.plant.station_index)
    known.is_settled = bool(answer.result.plan) or answer.final
    return known
