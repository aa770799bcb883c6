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
from lfp.models.variables import Variables
from lfp.problem import Problem
from lfp.reduction import Reduction, delivery_price, holding_constant


@dataclass(frozen=True)
class Recipe:
    letters: str
    rows: tuple[rows.RowFamily, ...]


_SHARED = (rows.one_type, rows.fleet)
_PER_PERIOD = (rows.at_most_one_type, rows.same_type, rows.fleet)
_TIGHT = (rows.link_total, rows.link_by_period)
_POLICIES = (rows.max_stock, rows.max_trips, rows.max_changes)

RECIPES = {
    "mod1": Recipe("xfs", (*_SHARED, rows.balance, rows.link_big_m, *_POLICIES)),
    "mod2": Recipe("xf", (*_SHARED, rows.cover, rows.link_big_m, *_POLICIES)),
    "mod3": Recipe("xf", (*_SHARED, rows.cover, *_TIGHT, *_POLICIES)),
    "mod4": Recipe("zf", (*_PER_PERIOD, rows.cover, *_TIGHT, *_POLICIES)),
    "mod5": Recipe("xfs", (*_SHARED, rows.balance, *_TIGHT, *_POLICIES)),
    "strong": Recipe("xf", (*_SHARED, rows.cover_by_type, *_TIGHT, *_POLICIES)),
    "assignment": Recipe("x", (*_SHARED, rows.max_changes)),
}


def check_size(name: str, problem: Problem) -> None:
    periods = problem.shape[2]
    terms = problem.allowed.sum() * periods * (1 if name == "assignment" else 5 + periods / 2)
    if terms > limits.MODEL_TERMS:
        raise InputError(
            f"{name} would have about {terms:,.0f} coefficients on this plant, past the limit of "
            f"{limits.MODEL_TERMS:,}. Use auto, without max_trips, or a part of the plant."
        )


def build(
    name: str, problem: Problem, reduction: Reduction, tick: Callable[[], None] = lambda: None
) -> Variables:
    """The Pyomo model, as `.model` of its variables. `tick` may raise, to give up."""
    check_size(name, problem)
    recipe = RECIPES[name]
    has_pair = problem.allowed if "f" in recipe.letters else np.isfinite(reduction.cost)
    v = Variables(problem, has_pair, recipe.letters, tick)
    v.model.cost = pyo.Objective(expr=_cost(v, reduction, tick))
    for family in recipe.rows:
        constraints = pyo.Constraint(pyo.Any)
        v.model.add_component(family.__name__, constraints)
        for index, row in family(v):
            tick()
            constraints[index] = row
    return v


def _cost(v: Variables, reduction: Reduction, tick: Callable[[], None]) -> Any:
    """The true cost in every model, constants included, so that bounds compare."""
    p = v.problem
    total = sum(p.rent[k].item() * v.rented(k) for k in v.model.rented)
    if "f" not in v.letters:
        return total + sum(reduction.cost[i, k].item() * v.x(i, k) for i, k in v.pairs)
    if "s" in v.letters:
        price = np.broadcast_to(p.trip_cost, p.shape)
        total += sum(p.holding[i].item() * v.s(i, t) for i in v.parts for t in v.periods)
    else:
        price = np.stack([delivery_price(p, k) for k in range(p.shape[1])], axis=1)
        total += holding_constant(p).sum().item()
    terms = [total, p.changeover * v.changes()]
    for i, k in v.pairs:
        tick()
        terms += [u * v.f(i, k, t) for t, u in enumerate(price[i, k].tolist())]
    return pyo.quicksum(terms)


def export(variables: Variables, path: Path) -> None:
    """Write an LP or MPS file. Names hold indices, from 0, and none of the user's text."""
    options: dict[str, Any] = {"symbolic_solver_labels": True}
    if path.suffix.lower() == ".mps":
        options["skip_objective_sense"] = True  # GLPK does not read that section
    variables.model.write(str(path), format=path.suffix[1:].lower(), io_options=options)


def relax(variables: Variables) -> None:
    pyo.TransformationFactory("core.relax_integer_vars").apply_to(variables.model)
