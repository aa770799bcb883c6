"""HiGHS and GLPK behind one small interface."""

from collections.abc import Callable
from functools import partial

from lfp.errors import InputError
from lfp.settings import Settings
from lfp.solvers.base import Program, Solver
from lfp.solvers.guard import Guard


def backend(settings: Settings, guarded: bool = True) -> Callable[[Program], Solver]:
    """Imports the chosen solver, and gives the function that loads a program into it.

    Without the guard, its bounds and statuses are only as good as its tolerances: that is for
    callers that take plans or prices from it, and work out their own proofs.
    """
    if settings.solver == "glpk":
        try:
            from lfp.solvers import glpk
        except ImportError:
            raise InputError(
                "GLPK is not installed: its package, swiglpk, has no build for some systems, "
                "such as Python 3.15. Use HiGHS, or try `pip install swiglpk`."
            ) from None
        return partial(Guard, glpk.Glpk, glpk.PRECISION) if guarded else glpk.Glpk
    from lfp.solvers import highs

    load = partial(highs.Highs, threads=settings.threads, seed=settings.seed)
    return partial(Guard, load, highs.PRECISION) if guarded else load
