"""`mip`: one model, handed to the solver as it is."""

from lfp.models.compiled import Compiled
from lfp.search import Search


def mip(search: Search) -> None:
    model = Compiled(str(search.settings.model), search)
    if search.settings.relax:
        model.relax()
    else:
        model.solve(search.left, whole=True)
