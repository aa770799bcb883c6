import numpy as np
import pytest

from lfp import solvers
from lfp.settings import SOLVERS, Settings
from lfp.solvers.base import Program, Rows


@pytest.mark.parametrize("count", [0, 1, 40])
def test_entries_in_any_order_make_the_same_matrix(count):
    rng = np.random.default_rng(count)
    row, column = rng.integers(5, size=count), rng.integers(4, size=count)
    value = rng.integers(-1, 2, size=count)
    expected, made = np.zeros((6, 4)), np.zeros((6, 4))
    np.add.at(expected, (row, column), value)
    rows = Rows.from_entries(row, column, value, np.zeros(6), np.ones(6))
    made[rows.row_of, rows.columns] = rows.values
    assert (made == expected).all()
    assert (len(rows), len(rows.values)) == (6, np.count_nonzero(expected))


@pytest.mark.parametrize("guarded", [True, False])
@pytest.mark.parametrize("solver", SOLVERS)
def test_rows_are_added_in_one_piece(solver, guarded):
    cost, zeros = np.array([2.0, 3.0]), np.zeros(2)
    program = Program(cost, 0.0, zeros, zeros + 1, zeros > 0, Rows.of([]))
    model = solvers.backend(Settings(solver=solver), guarded)(program)
    assert model.add_rows(Rows.from_entries([0, 0], [1, 0], [1, 1], [1.5], [np.inf])) == range(1)
    assert model.relax(5, lambda: False).objective == pytest.approx(3.5)
