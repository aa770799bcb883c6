"""The sizes past which input is refused. docs/limits.md lists them for users."""

from collections.abc import Iterator
from contextlib import contextmanager

from lfp.errors import InputError

PARTS = 100_000
TYPES = 2_000
PERIODS = 731
CELLS = 25_000_000  # allowed (part, type) pairs x periods
LARGEST = 10**9  # any number given, and any count of containers that follows from them
SMALLEST = 1e-9  # any number above zero
TEXT = 500
FILE_BYTES = 100 * 2**20
UNPACKED_BYTES = 500 * 2**20
TABLE_CELLS = 20_000_000
ROWS = 2_000_000
JSON_RECORDS = 5_000_000  # objects and lists
COLUMNS = 3 * PERIODS + 300
NESTING = 12
BILL_LINES = 1_000_000  # in a bill of materials; an assembly's count once for each of its stations
PRODUCTS = 1_000  # kept from a bill: each is a control on a page, and a column in a table
FAULTS = 1_000  # reading stops after this many problems
SWEEP_POINTS = 10_000
MODEL_TERMS = 20_000_000  # coefficients in a Pyomo model


def check_size(parts: int, types: int, periods: int) -> None:
    _within(parts, PARTS, "parts")
    _within(types, TYPES, "container types")
    _within(periods, PERIODS, "periods")
    check_pairs(parts, periods)  # each part has one at least


def check_pairs(pairs: int, periods: int) -> None:
    _within(pairs * periods, CELLS, "allowed (part, container) pairs x periods")


def check_bill(lines: int) -> None:
    _within(lines, BILL_LINES, "lines in a bill of materials")


@contextmanager
def memory_for(task: str) -> Iterator[None]:
    """A machine may be too small for input that is within every limit."""
    try:
        yield
    except MemoryError as error:
        error.__traceback__ = None  # its frames hold what filled the memory
        raise InputError(
            f"memory ran out while {task}. Close other programs, use a machine with more memory, "
            "or split the plant."
        ) from None


def _within(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"{count:,} {what} is past the limit of {limit:,}. "
            "Split the plant, or shorten the horizon."
        )
