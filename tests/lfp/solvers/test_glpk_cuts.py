"""Cuts at GLPK's tree nodes."""

import numpy as np

from lfp.solvers.base import Program, Request, Row, Rows
from lfp.solvers.glpk import Glpk


def test_a_cut_at_a_node_reaches_the_search():
    """The cut is no valid one, so that the optimum shows whether it was taken."""
    both = np.arange(2)
    rows = Rows.of([Row(both, np.array([5.0, 7.0]), lower=6)])
    program = Program(np.array([10.0, 31.0]), 0, np.zeros(2), np.full(2, 9.0), both >= 0, rows)

    def optimum(separate):
        return Glpk(program).solve(Request(60, lambda values: None, separate=separate)).bound

    def at_least_one_of_the_dear(values):
        return [Row(both[1:], np.ones(1), lower=1)] if values[1] < 0.999 else []

    assert (optimum(None), optimum(at_least_one_of_the_dear)) == (20, 31)
