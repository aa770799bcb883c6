"""A what-if against its baseline, worded once for the page and the report. Both have a plan."""

from lfp import Result
from lfp.analysis.grounds import estimated_parts
from lfp.analysis.objectives import total
from lfp.analysis.recommend import outlook, running_cost
from lfp.solve import Task
from workbench.findings import brief, recommendation
from workbench.findings.brief import Brief, Figure
from workbench.findings.finding import Cell


def change(task: Task, result: Result, base_task: Task, base: Result) -> float | None:
    """In a year, or a horizon if the plant has no year. None where the two cannot be compared."""
    plant, other = task.instance, base_task.instance
    spans = {"year" if one.periods_per_year else len(one.periods) for one in (plant, other)}
    if not base.plan or plant.currency != other.currency or len(spans) > 1:
        return None
    before = running_cost(other, base_task.scenario, base)
    return total([running_cost(plant, task.scenario, result), -before])


def sentence(task: Task, result: Result, base_task: Task, base: Result, name: str) -> str:
    """`name` is the baseline's, as it stands in a sentence."""
    plant, more = task.instance, change(task, result, base_task, base)
    span = brief.span(plant)
    if more is None:
        cost = brief.amount(plant, running_cost(plant, task.scenario, result))
        return f"This costs {'about ' * bool(plant.periods_per_year)}{cost} {span}."
    if not more:
        return f"This costs the same as {name}."
    verb = "costs an extra" if more > 0 else "saves"
    return f"This {verb} {brief.amount(plant, abs(more))} {span}, against {name}."


def difference(task: Task, result: Result, base_task: Task, base: Result, name: str) -> Brief:
    """Only the what-if must have a plan."""
    plant, scenario = task.instance, task.scenario
    more, now = change(task, result, base_task, base), outlook(plant, scenario, result)
    before = None if more is None else outlook(base_task.instance, base_task.scenario, base)
    moves = _moves(task, result, base) if before else []
    note = f"baseline {brief.amount(plant, before.cost)}" if before else "no baseline to compare"
    tone: brief.Tone = "plain" if not more else "bad" if more > 0 else "good"
    figures = [Figure(f"Total cost {brief.span(plant)}", brief.amount(plant, now.cost), note, tone)]
    if before:
        figures.append(Figure("Parts in another container", f"{len(moves):,}", "than the baseline"))
    figures.append(
        recommendation.days_short(plant, now.short, before.short if before else None, "baseline")
    )
    estimated = estimated_parts(plant, result)
    assumed = tuple(recommendation.assumptions(plant, scenario, estimated))
    sides = (("Baseline", before), ("This what-if", now))
    return Brief(
        "difference",
        "Against the baseline",
        sentence(task, result, base_task, base, name),
        brief.lines((), tuple(figures), assumed),
        (("Part", "Name", "Station", "Baseline", "This what-if"), *moves) * bool(moves),
        recommendation.what_if(scenario),
        figures=tuple(figures),
        assumptions=assumed,
        bars=tuple(brief.bar(plant, label, one) for label, one in sides if one),
        axis=brief.axis(plant),
    )


def _moves(task: Task, result: Result, base: Result) -> list[tuple[Cell, ...]]:
    was = {row.item: row.container for row in base.plan or ()}
    return [
        (item.id, item.name, item.station, was[item.id], row.container)
        for item, row in zip(task.instance.items, result.plan or (), strict=True)
        if was.get(item.id, row.container) != row.container
    ]
