"""The Pyomo models, their rows, and the two solvers."""

import highspy
import pytest
import swiglpk as glp
from pyomo.repn import generate_standard_repn

import lfp
from lfp.models import catalog, rows
from lfp.models.variables import Variables
from lfp.rules import RULES
from lfp.settings import MODELS
from tests.support import edited, task
from workbench import exports

SOLVERS = pytest.mark.parametrize("solver", ["highs", "glpk"])
INF = float("inf")


@pytest.mark.parametrize(
    ("family", "letters", "index", "terms", "limits"),
    [
        (rows.one_type, "xf", (0,), {"x[0,0]": 1, "x[0,1]": 1}, (1, 1)),
        (rows.at_most_one_type, "zf", (0, 1), {"z[0,0,1]": 1, "z[0,1,1]": 1}, (-INF, 1)),
        (rows.same_type, "zf", (0, 1, 1), {"z[0,1,1]": 1, "z[0,1,0]": -1}, (0, 0)),
        (
            "fleet",
            "x",
            (0, 1),
            {"x[0,0]": 1, "x[1,0]": 1, "x[2,0]": 1, "extra_fleet[0]": -1},
            (-INF, 2),
        ),
        (rows.balance, "xfs", (0, 0), {"f[0,0,0]": 10, "f[0,1,0]": 40, "s[0,0]": -1}, (17, 17)),
        (rows.cover, "xf", (0, 0), {"f[0,0,0]": 10, "f[0,1,0]": 40}, (22, INF)),
        (rows.cover_by_type, "xf", (0, 0, 0), {"x[0,0]": 3, "f[0,0,0]": -1}, (-INF, 0)),
        (rows.link_big_m, "xf", (1, 1), {"f[1,1,0]": 1, "f[1,1,1]": 1, "x[1,1]": -5}, (-INF, 0)),
        (rows.link_total, "xf", (0, 1), {"f[0,1,0]": 1, "f[0,1,1]": 1, "x[0,1]": -2}, (-INF, 0)),
        (rows.link_by_period, "xf", (0, 0, 1), {"f[0,0,1]": 1, "x[0,0]": -2}, (-INF, 0)),
        (rows.window, "xf", (0, 0, 0), {"f[0,0,0]": 1}, (-INF, 4)),
        (
            "max_trips",
            "xf",
            (0, 1),
            {f"f[{i},{k},1]": 1 for i in range(3) for k in range(2)},
            (-INF, 9),
        ),
        ("max_changes", "xf", (0, 0), {"x[0,1]": 1, "x[1,1]": 1, "x[2,0]": 1}, (-INF, 1)),
    ],
    ids=lambda value: getattr(value, "__name__", value if isinstance(value, str) else ""),
)
def test_each_named_row(tiny, family, letters, index, terms, limits):
    plant = edited(tiny, opening_stock=3, safety_stock=5, max_stock=30)
    search = task(plant, {"rent": {"Box": 1}, "max_trips": 9, "max_changes": 1}).begin()
    variables = Variables(search.reduction, letters, lambda: None)
    rule = next((rule for rule in RULES if rule.name == family), None)
    made = rows.limit(variables, rule) if rule else family(variables)
    variables.model.row = catalog.pyo.Constraint(expr=dict(made)[index])
    row = variables.model.row
    form = generate_standard_repn(row.body)
    assert dict(zip(map(str, form.linear_vars), form.linear_coefs, strict=True)) == terms
    lower, upper = -INF if row.lb is None else row.lb, INF if row.ub is None else row.ub
    assert (lower - form.constant, upper - form.constant) == limits


@pytest.mark.slow
@SOLVERS
def test_sizes_and_the_order_of_the_relaxations(line, solver):
    results = {model: lfp.solve(line, model=model, relax=True, solver=solver) for model in MODELS}
    assert {(result.status, result.plan) for result in results.values()} == {("relaxed", None)}
    sizes = [results[f"mod{n}"].details["model"] for n in range(1, 6)]
    assert [(size["variables"], size["continuous"]) for size in sizes] == [
        (5921, 1337), (4584, 0), (4584, 0), (8022, 0), (5921, 1337),
    ]  # fmt: skip
    bound = {model: result.bound for model, result in results.items()}
    for a, b in (("mod1", "mod2"), ("mod3", "mod5"), ("strong", "assignment")):
        assert bound[a] == pytest.approx(bound[b], rel=1e-6)
    assert max(bound["mod2"], bound["mod4"]) <= bound["mod3"] * (1 + 1e-6)
    assert bound["mod3"] < bound["strong"] <= lfp.solve(line).cost


@pytest.mark.slow
@SOLVERS
def test_a_time_out_with_a_plan_is_feasible_with_a_true_bound(solver):
    plant = lfp.generate(15, 3, 7, seed=2, fleet_level=1.2)
    result = lfp.solve(plant, model="mod2", solver=solver, time_limit=2)
    assert result.status == "feasible" and result.gap > 1e-6
    assert result.bound <= lfp.solve(plant).cost <= result.cost
    assert len({point.bound for point in result.trace}) > 2


@SOLVERS
def test_the_gap_is_honoured(solver):
    result = lfp.solve(lfp.generate(6, 3, 5, seed=2), model="mod3", solver=solver, gap=0.5)
    assert result.status == "feasible" and 1e-6 < result.gap <= 0.5


@SOLVERS
def test_cuts_report_each_round_and_stay_below_mod3(solver):
    plant = lfp.generate(25, 3, 7, seed=1)
    rounds = lfp.solve(plant, method="cuts", relax=True, solver=solver).details["rounds"]
    bounds = [round(one["bound"], 4) for one in rounds]
    assert rounds[0]["cuts"] > 0 == rounds[-1]["cuts"] and bounds == sorted(bounds)
    assert bounds[-1] <= lfp.solve(plant, model="mod3", relax=True).bound + 1e-3


def test_glpk_separates_at_its_nodes():
    plant = lfp.generate(4, 3, 4, seed=1)
    result = lfp.solve(plant, method="cuts", solver="glpk")
    assert "node_cuts" in result.details and result.cost == pytest.approx(lfp.solve(plant).cost)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("model", MODELS)
def test_exported_models_have_the_same_optimum(tiny, write, model, suffix, caplog):
    path = str(write(exports.model_file(task(tiny, model=model), suffix), f"model{suffix}"))
    assert not caplog.records, "Pyomo prints its warnings on stdout"
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(path)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(50)
    lp = glp.glp_create_prob()
    read = (
        glp.glp_read_lp(lp, None, path)
        if suffix == ".lp"
        else glp.glp_read_mps(lp, glp.GLP_MPS_FILE, None, path)
    )
    assert (read, glp.glp_simplex(lp, None), glp.glp_intopt(lp, None)) == (0, 0, 0)
    assert glp.glp_mip_obj_val(lp) == pytest.approx(50)


def test_the_thread_count_can_change_between_solves(tiny):
    assert [lfp.solve(tiny, model="mod3", threads=n).cost for n in (1, 2, 1)] == [50] * 3


def test_a_model_too_large_to_build_is_refused():
    with pytest.raises(lfp.InputError, match=r"mod3 would have about .* Use auto"):
        lfp.solve(lfp.generate(150, 3, 366), model="mod3")
