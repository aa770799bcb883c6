"""HiGHS through highspy, which has the callbacks that Pyomo's interfaces lack."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import highspy
import numpy as np

from lfp.decimals import Array
from lfp.solvers.base import Outcome, Program, Relaxed, Request, Row, Rows, SolverError
from lfp.solvers.interruptible import Aside

PRECISION = 1e-11  # its tolerance of 1e-6, on costs scaled to 2**17 or more
_STATUS = highspy.HighsModelStatus
_NOTHING_THERE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible, _STATUS.kObjectiveBound)
_CUT_SHORT = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit)
_PROVE_ONLY = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pool_soft_limit": 1,
}


class Highs:
    def __init__(self, program: Program, threads: int = 1, seed: int = 0) -> None:
        self._model, self._scale = highspy.Highs(), program.cost_scale()
        self._left_behind: Aside | None = None
        self._threads, self._seed = threads, seed
        self._integer = bool(program.integer.any())
        self._highs.silent()
        rows = program.rows
        status = self._highs.passModel(
            *(len(program.cost), len(rows), len(rows.values)),
            *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)),
            *(program.offset * self._scale, program.cost * self._scale),
            *(program.lower, program.upper, rows.lower, rows.upper),
            *(rows.starts, rows.columns, rows.values, program.integer.astype(np.int32)),
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the model: its numbers are too far apart.")

    @property
    def _highs(self) -> Any:
        """The model, once a run that overstayed has let go of it."""
        if self._left_behind:
            self._left_behind.wait()
            self._left_behind = None
        return self._model

    def add_rows(self, rows: Sequence[Row] | Rows) -> range:
        first, new = self._highs.getNumRow(), Rows.of(rows)
        self._highs.addRows(
            len(new), new.lower, new.upper, len(new.values), new.starts, new.columns, new.values
        )
        return range(first, first + len(new))

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def bound_columns(self, columns: Array, lower: Array, upper: Array) -> None:
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper)

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> Relaxed:
        # The simplex clock runs on from earlier solves of this model; the tree's does not.
        limit = self._highs.getRunTime() + max(seconds, 0.0)
        self._configure(solve_relaxation=True, time_limit=limit, presolve="off")
        status = self._run(Aside(should_stop), self._highs.cbSimplexInterrupt, should_stop)
        if status != _STATUS.kOptimal:
            return Relaxed.unsolved(infeasible=status in _NOTHING_THERE)
        solution = self._highs.getSolution()
        return Relaxed(
            self._highs.getObjectiveValue() / self._scale,
            np.array(solution.col_value),
            np.array(solution.row_dual) / self._scale,
        )

    def solve(self, request: Request) -> Outcome:
        highs, scale = self._highs, self._scale
        self._configure(
            time_limit=request.seconds,
            mip_rel_gap=request.gap,
            objective_bound=request.cutoff * scale,
            **({} if request.nodes is None else {"mip_max_nodes": request.nodes}),
            **(_PROVE_ONLY if request.prove_only else {}),
        )
        highs.clearSolver()
        if request.start is not None:
            columns = np.arange(len(request.start), dtype=np.int32)
            highs.setSolution(len(columns), columns, request.start)

        def report(event: Any) -> None:
            if math.isfinite(bound := event.data_out.mip_dual_bound):
                request.on_bound(min(bound / scale, request.cutoff))

        aside = Aside(request.should_stop)
        highs.cbMipInterrupt += aside.callback(report)
        highs.cbMipImprovingSolution += aside.callback(
            lambda event: request.on_solution(np.array(event.data_out.mip_solution))
        )
        status = self._run(aside, highs.cbMipInterrupt, request.should_stop)
        if status is None:
            return Outcome(False, -math.inf)
        if status in _NOTHING_THERE:
            return Outcome(True, request.cutoff)
        info = highs.getInfo()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            request.on_solution(np.array(highs.getSolution().col_value))
        finished = status == _STATUS.kOptimal
        bound = info.mip_dual_bound / scale
        if finished and not self._integer:
            bound = info.objective_function_value / scale
        elif not finished and not math.isfinite(bound):
            bound = -math.inf
        elif finished and request.gap:  # HiGHS calls a plan within the gap optimal too
            finished = info.objective_function_value - info.mip_dual_bound <= 1e-6
        return Outcome(finished, min(bound, request.cutoff))

    def _configure(self, **options: Any) -> None:
        self._highs.resetOptions()
        common = {"output_flag": False, "threads": self._threads, "random_seed": self._seed}
        for name, value in (common | options).items():
            self._highs.setOptionValue(name, value)

    def _run(self, aside: Aside, chances_to_stop: Any, should_stop: Callable[[], bool]) -> Any:
        """The status; or None if HiGHS is deaf to a stop, as it is in some of its phases."""
        highs, ask = self._highs, aside.callback(lambda event: event.interrupt(should_stop()))
        chances_to_stop += lambda event: event.interrupt() if aside.must_stop else ask(event)

        def run() -> None:
            # HiGHS keeps a scheduler for each calling thread. This one's is ours alone, whatever
            # else the program does with HiGHS, and its workers are gone before Python exits.
            try:
                highs.run()
            finally:
                highs.clearCallbacks()
                highspy.Highs.resetThreadScheduler(True)

        self._left_behind = aside
        if not aside.run(run):
            return None
        status = self._highs.getModelStatus()
        if status == _STATUS.kMemoryLimit:
            raise MemoryError
        if status not in (_STATUS.kOptimal, *_NOTHING_THERE, *_CUT_SHORT):
            raise SolverError(f"HiGHS ended with '{self._highs.modelStatusToString(status)}'.")
        return status
