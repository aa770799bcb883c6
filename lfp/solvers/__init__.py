"""HiGHS and GLPK behind one small interface."""

from lfp.settings import Settings
from lfp.solvers.base import Program, Solver


def load(program: Program, settings: Settings) -> Solver:
    if settings.solver == "glpk":
        from lfp.solvers.glpk import Glpk

        return Glpk(program)
    from lfp.solvers.highs import Highs

    return Highs(program, settings.threads, settings.seed)
