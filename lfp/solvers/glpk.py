"""GLPK through swiglpk, whose wheel holds the library, so that nothing else needs installing.

swiglpk cannot pass a Python function as the tree callback, but it can as the terminal hook. So
the search is followed through its progress lines: each gives the bound, a chance to read a new
incumbent, and a chance to stop by lowering the time limit that GLPK is reading.
"""

import math
import re
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import swiglpk as glp

from lfp.decimals import Array
from lfp.solvers.base import Outcome, Program, Relaxed, Request, Row, Rows, SolverError
from lfp.solvers.glpk_cuts import c_arrays, cuts_at_nodes
from lfp.solvers.glpk_hook import Listening

PRECISION = 2e-10  # its tolerance of 1e-7, on costs that it scales down to 1,000
_BOUND = re.compile(r"^\+.* >= +(-?\d\.\d+e[+-]\d+)")
_PRINTED = 1e-9  # a progress line has ten digits, so its bound may be rounded up by this much
_CUT_SHORT = (glp.GLP_ETMLIM, glp.GLP_EMIPGAP, glp.GLP_EFAIL)  # EFAIL: a node's simplex gave up


def _limits(lower: float, upper: float) -> tuple[int, float, float]:
    if lower == upper:
        return glp.GLP_FX, float(lower), float(upper)
    kind = ((glp.GLP_FR, glp.GLP_UP), (glp.GLP_LO, glp.GLP_DB))
    return kind[math.isfinite(lower)][math.isfinite(upper)], float(lower), float(upper)


def _timed(parameters: Any, seconds: float) -> Any:
    parameters.tm_lim = int(min(max(seconds * 1000, 1), 2**31 - 2))
    parameters.msg_lev, parameters.out_frq, parameters.out_dly = glp.GLP_MSG_ON, 20, 0
    return parameters


class Glpk:
    def __init__(self, program: Program) -> None:
        self._lp, self._program = glp.glp_create_prob(), program
        self._scale, self._columns = program.cost_scale(), len(program.cost)
        self._thread = threading.get_ident()
        self._rows = Rows.of([])
        self._row_limits: list[tuple[float, float]] = []
        self._lower, self._upper = program.lower.copy(), program.upper.copy()
        glp.glp_add_cols(self._lp, self._columns)
        for j, cost in enumerate([program.offset, *program.cost.tolist()]):
            glp.glp_set_obj_coef(self._lp, j, cost * self._scale)
        for j in np.flatnonzero(program.integer).tolist():
            glp.glp_set_col_kind(self._lp, j + 1, glp.GLP_IV)
        self.bound_columns(np.arange(self._columns), program.lower, program.upper)
        self._append(program.rows)

    def __del__(self, delete: Any = glp.glp_delete_prob) -> None:
        if threading.get_ident() == self._thread:  # GLPK aborts if another thread frees it
            delete(self._lp)

    def _append(self, rows: Rows) -> range:
        added = range(len(self._rows), len(self._rows) + len(rows))
        self._rows += rows
        self._row_limits += zip(rows.lower, rows.upper, strict=True)
        if added:
            glp.glp_add_rows(self._lp, len(added))
        for n, row in enumerate(added):
            span = slice(rows.starts[n], rows.starts[n + 1])
            columns, values = c_arrays(rows.columns[span], rows.values[span])
            glp.glp_set_mat_row(self._lp, row + 1, int(span.stop - span.start), columns, values)
            self.bound_row(row, *self._row_limits[row])
        return added

    def add_rows(self, rows: Sequence[Row] | Rows) -> range:
        return self._append(Rows.of(rows))

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        self._row_limits[row] = lower, upper
        glp.glp_set_row_bnds(self._lp, row + 1, *_limits(lower, upper))

    def bound_columns(self, columns: Array, lower: Array, upper: Array) -> None:
        self._lower[columns], self._upper[columns] = lower, upper
        for j, low, high in zip(columns.tolist(), lower, upper, strict=True):
            glp.glp_set_col_bnds(self._lp, j + 1, *_limits(low, high))

    def _read(self, getter: Any, count: int) -> Array:
        return np.array([getter(self._lp, n) for n in range(1, count + 1)])

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> Relaxed:
        deadline = time.perf_counter() + seconds
        parameters = glp.glp_smcp()
        glp.glp_init_smcp(parameters)
        parameters.meth = glp.GLP_DUALP
        with Listening() as listening:
            glp.glp_scale_prob(self._lp, glp.GLP_SF_AUTO)
            # The simplex copies its limit, so it runs in slices, each from the last one's basis.
            slice_seconds, code, retried = 0.5, glp.GLP_ETMLIM, False
            while code != 0:
                left = deadline - time.perf_counter()
                if left <= 0 or listening.has_failed or should_stop():
                    return Relaxed.unsolved(infeasible=False)
                code = glp.glp_simplex(self._lp, _timed(parameters, min(left, slice_seconds)))
                if code not in (0, glp.GLP_ETMLIM):
                    if retried:
                        raise SolverError(f"GLPK's simplex failed with code {code}.")
                    glp.glp_std_basis(self._lp)
                    retried = True
        if glp.glp_get_status(self._lp) != glp.GLP_OPT:
            if glp.glp_get_prim_stat(self._lp) != glp.GLP_NOFEAS:
                raise SolverError("GLPK's simplex ended with neither an optimum nor a proof.")
            return Relaxed.unsolved(infeasible=True)
        return Relaxed(
            glp.glp_get_obj_val(self._lp) / self._scale,
            self._read(glp.glp_get_col_prim, self._columns),
            self._read(glp.glp_get_row_dual, len(self._rows)) / self._scale,
        )

    def _is_feasible(self, start: Array) -> bool:
        activity = self._rows.activity(start)
        lower, upper = np.reshape(self._row_limits, (-1, 2)).T
        fits_rows = ((lower - 1e-7 <= activity) & (activity <= upper + 1e-7)).all()
        return bool(fits_rows and ((self._lower <= start) & (start <= self._upper)).all())

    def _claim_incumbent(self, objective: float) -> bool:
        """GLPK has no cutoff, but it takes an incumbent on trust and reads only its objective."""
        lines = [f"s mip {len(self._rows)} {self._columns} f {float(objective)!r}"]
        for letter, count in (("i", len(self._rows)), ("j", self._columns)):
            lines += [f"{letter} {n} 0" for n in range(1, count + 1)]
        with tempfile.TemporaryDirectory() as folder, Listening():
            path = Path(folder, "start.sol")
            path.write_text("\n".join([*lines, "e o f\n"]), encoding="ascii")
            return glp.glp_read_mip(self._lp, str(path)) == 0

    def solve(self, request: Request) -> Outcome:
        deadline = time.perf_counter() + request.seconds
        to_beat = request.cutoff
        if request.start is not None and self._is_feasible(request.start):
            to_beat = min(to_beat, float(self._program.cost @ request.start + self._program.offset))
            request.on_solution(request.start)
        bound = min(self.relax(request.seconds, request.should_stop).objective, request.cutoff)
        if bound == request.cutoff or bound == -math.inf:
            return Outcome(bound == request.cutoff, bound)
        request.on_bound(bound)

        parameters = glp.glp_iocp()
        glp.glp_init_iocp(parameters)
        parameters.mip_gap = request.gap if math.isinf(request.cutoff) else 0.0
        parameters.mir_cuts = glp.GLP_ON
        parameters.tol_int, parameters.tol_obj = 1e-7, 1e-9
        seen = to_beat * self._scale
        parameters.use_sol = int(math.isfinite(seen) and self._claim_incumbent(seen))

        def listen(line: str) -> None:
            nonlocal bound, seen
            has_plan = glp.glp_mip_status(self._lp) in (glp.GLP_FEAS, glp.GLP_OPT)
            if has_plan and (objective := glp.glp_mip_obj_val(self._lp)) < seen:
                seen = objective
                request.on_solution(self._read(glp.glp_mip_col_val, self._columns))
            if match := _BOUND.match(line):
                printed = float(match[1]) - _PRINTED * abs(float(match[1]))
                bound = max(bound, min(min(printed, seen) / self._scale, request.cutoff))
                request.on_bound(bound)
            if request.should_stop():
                parameters.tm_lim = 1

        listening = Listening(listen, stop=lambda: setattr(parameters, "tm_lim", 1))
        with listening, cuts_at_nodes(self._lp, parameters, request.separate, listening):
            code = glp.glp_intopt(self._lp, _timed(parameters, deadline - time.perf_counter()))
        listen("")
        if code == 0:
            return Outcome(True, min(seen / self._scale, request.cutoff))
        if code not in _CUT_SHORT:
            raise SolverError(f"GLPK's tree search failed with code {code}.")
        return Outcome(False, bound)
