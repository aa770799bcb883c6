"""Cuts at GLPK's tree nodes.

swiglpk wraps the functions that a tree callback needs, but can neither set the callback nor make
a pointer to the tree. ctypes does those two things. It calls no function of the library itself,
since the Windows wheel exports none.
"""

import ctypes
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from ctypes import c_char_p, c_double, c_int, c_void_p
from typing import Any

import numpy as np
import swiglpk as glp

from lfp.decimals import Array
from lfp.solvers.base import Row, SolverError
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


class _Type(ctypes.Structure):
    """SWIG's `swig_type_info`. It tells types apart by their names."""

    _fields_ = (("name", c_char_p), ("unused", c_void_p * 5))


class _Pointer(ctypes.Structure):
    """SWIG's `SwigPyObject`, after the head that every Python object has."""

    _fields_ = (("address", c_void_p), ("type", ctypes.POINTER(_Type)), ("is_owner", c_int))


_TREE = _Type(b"_p_glp_tree")


def c_arrays(columns: Array, values: Array) -> tuple[Any, Any]:
    """A row that counts from 1, as GLPK does. swiglpk's own `as_intArray` returns garbage."""
    arrays = glp.intArray(len(columns) + 1), glp.doubleArray(len(values) + 1)
    sources: list[Array] = [(columns + 1).astype(np.intc), values.astype(np.double)]
    for array, source in zip(arrays, sources, strict=True):
        ctypes.memmove(int(array.this) + source.itemsize, source.ctypes.data, source.nbytes)
    return arrays


def _as_tree(address: int) -> Any:
    """Takes a pointer that swiglpk has made, and gives it another address and type."""
    array = glp.intArray(1)
    pointer = array.cast()
    inside = _Pointer.from_address(id(pointer) + object.__basicsize__)
    if inside.address != int(array.this) or inside.is_owner or inside.type[0].name != b"_p_int":
        raise SolverError("This build of swiglpk cannot take cuts at tree nodes. Use HiGHS.")
    inside.address, inside.type = address, ctypes.pointer(_TREE)
    return pointer


@contextmanager
def cuts_at_nodes(
    lp: Any,
    parameters: Any,
    separate: Callable[[Array], Sequence[Row]] | None,
    listening: Listening,
) -> Iterator[None]:
    if separate is None:
        yield
        return

    def at_node(address: int, _: int) -> None:
        tree = _as_tree(address)
        if glp.glp_ios_reason(tree) != glp.GLP_ICUTGEN:
            return
        columns_in_all = range(1, glp.glp_get_num_cols(lp) + 1)
        for cut in separate(np.array([glp.glp_get_col_prim(lp, j) for j in columns_in_all])):
            row = len(cut.columns), *c_arrays(cut.columns, cut.values)
            glp.glp_ios_add_row(tree, None, 0, 0, *row, glp.GLP_LO, float(cut.lower))

    callback = _Callback(listening.callback(at_node))  # must outlive the search
    _Parameters.from_address(int(parameters.this)).cb_func = callback
    yield
