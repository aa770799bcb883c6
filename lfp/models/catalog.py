"""The seven models: each is its variables, an objective and a short list of rows."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo

from lfp import limits
from lfp.errors import InputError
from lfp.models import rows
from lfp.models.variables import Variables, scheduled
from lfp.reduction import Reduction


@dataclass(frozen=True)
class Composition:
    letters: str
    rows: tuple[rows.RowFamily, ...]


_PER_PERIOD = (rows.at_most_one_type, rows.same_type)
_TIGHT = (rows.link_total, rows.link_by_period)

# Each also gets the rules' windows and limit rows.
MODELS = {
    "mod1": Composition("xfs", (rows.one_type, rows.balance, rows.link_big_m)),
    "mod2": Composition("xf", (rows.one_type, rows.cover, rows.link_big_m)),
    "mod3": Composition("xf", (rows.one_type, rows.cover, *_TIGHT)),
    "mod4": Composition("zf", (*_PER_PERIOD, rows.cover, *_TIGHT)),
    "mod5": Composition("xfs", (rows.one_type, rows.balance, *_TIGHT)),
    "strong": Composition("xf", (rows.one_type, rows.cover_by_type, *_TIGHT)),
    "assignment": Composition("x", (rows.one_type, rows.cover_by_type, rows.link_total)),
}


def check_size(name: str, reduction: Reduction) -> None:
    periods, letters = reduction.problem.shape[2], MODELS[name].letters
    sums = 1 + sum(limit.per_held is not None for limit in reduction.limits.values())
    with_f = scheduled(reduction, letters).sum() * (4 + sums * periods / 2)
    terms = periods * (reduction.allowed.sum() + with_f)
    if terms > limits.MODEL_TERMS:
        raise InputError(
            f"{name} would have about {terms:,.0f} coefficients on this plant, past the limit of "
            f"{limits.MODEL_TERMS:,}. Use auto, or a part of the plant."
        )


def build(name: str, reduction: Reduction, tick: Callable[[], None] = lambda: None) -> Variables:
    """The Pyomo model, as `.model` of its variables. `tick` may raise, to give up."""
    check_size(name, reduction)
    v = Variables(reduction, MODELS[name].letters, tick)
    v.model.cost = pyo.Objective(expr=_cost(v, tick))
    families = {family.__name__: family(v) for family in (*MODELS[name].rows, rows.window)}
    for rule in reduction.limits:
        families[rule.name] = rows.limit(v, rule)
        families[f"{rule.name}_budget"] = rows.budget(v, rule)
    for title, family in families.items():
        constraints = pyo.Constraint(pyo.Any)
        v.model.add_component(title, constraints)
        for index, row in family:
            tick()
            constraints[index] = row
    return v


def _cost(v: Variables, tick: Callable[[], None]) -> Any:
    """The true cost in every model, constants included, so that bounds compare."""
    problem, reduction = v.problem, v.reduction
    terms = [v.spent(rule) for rule in v.extra]
    on_x = problem.changeover * problem.is_change
    if "s" in v.letters:
        price = problem.trip_cost[problem.pairs.kind]
        terms += [c * s for c, row in zip(problem.holding.tolist(), v.s, strict=True) for s in row]
    else:
        price, constant = (
            reduction.price(),
            -problem.holding * problem.used.cumsum()[:, -1].floats(),
        )
        if "f" in v.letters:
            terms.append(constant.sum().item())
        else:
            on_x = np.where(v.has_f, on_x + constant[problem.pairs.part], reduction.pair_cost)
    for p in v.pairs:
        tick()
        terms.append(on_x[p].item() * v.x[p][0])
        if v.has_f[p]:
            terms += [u * f for u, f in zip(price[p].tolist(), v.f[p], strict=True)]
    return pyo.quicksum(terms)


def export(variables: Variables, path: Path) -> None:
    """Write an LP or MPS file. Names hold indices, from 0, and none of the user's text."""
    options: dict[str, Any] = {"symbolic_solver_labels": True}
    if path.suffix.lower() == ".mps":
        options["skip_objective_sense"] = True  # GLPK does not read that section
    variables.model.write(str(path), io_options=options)  # the suffix tells it the format


def relax(variables: Variables) -> None:
    pyo.TransformationFactory("core.relax_integer_vars").apply_to(variables.model)
