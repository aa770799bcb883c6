"""Cuts at GLPK's tree nodes, through ctypes.

This needs the library's C symbols. The Linux and macOS wheels export them and the Windows wheel
does not; there the search runs with the cuts of the root alone.
"""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_double, c_int, c_void_p
from typing import Any

import numpy as np
import swiglpk as glp

from lfp.decimals import Array
from lfp.solvers.base import Row
from lfp.solvers.glpk_hook import Listening

_Callback = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)


class _Parameters(ctypes.Structure):
    """The head of GLPK 5's `glp_iocp`, as far as the callback."""

    _fields_ = (
        ("choices", c_int * 3),
        ("tolerances", c_double * 2),
        ("times", c_int * 3),
        ("cb_func", _Callback),
    )


@contextmanager
def cuts_at_nodes(
    lp: Any,
    parameters: Any,
    separate: Callable[[Array], Sequence[Row]] | None,
    listening: Listening,
) -> Iterator[None]:
    library = ctypes.PyDLL(glp._swiglpk.__file__) if separate else None
    if separate is None or library is None or not hasattr(library, "glp_ios_add_row"):
        yield
        return

    def at_node(address: int, _: int) -> None:
        tree = c_void_p(address)
        if library.glp_ios_reason(tree) != glp.GLP_ICUTGEN:
            return
        columns_in_all = range(1, glp.glp_get_num_cols(lp) + 1)
        for cut in separate(np.array([glp.glp_get_col_prim(lp, j) for j in columns_in_all])):
            count = len(cut.columns)
            columns = (c_int * (count + 1))(0, *(cut.columns + 1).tolist())
            values = (c_double * (count + 1))(0, *cut.values.tolist())
            library.glp_ios_add_row(
                tree, None, 0, 0, count, columns, values, glp.GLP_LO, c_double(cut.lower)
            )

    callback = _Callback(listening.callback(at_node))  # must outlive the search
    _Parameters.from_address(int(parameters.this)).cb_func = callback
    yield
