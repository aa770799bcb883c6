"""HiGHS and GLPK behind one small interface."""

from collections.abc import Callable
from functools import partial

from lfp.settings import Settings
from lfp.solvers.base import Program, Solver


def backend(settings: Settings) -> Callable[[Program], Solver]:
    """Imports the chosen solver, and gives the function that loads a program into it."""
    if settings.solver == "glpk":
        from lfp.solvers.glpk import Glpk

        return Glpk
    from lfp.solvers.highs import Highs

    return partial(Highs, threads=settings.threads, seed=settings.seed)
