"""The sizes past which input is refused. docs/limits.md lists them for users."""

from lfp.errors import InputError

PARTS = 100_000
TYPES = 2_000
PERIODS = 731
CELLS = 25_000_000  # parts x types x periods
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
FAULTS = 1_000  # reading stops after this many problems
SWEEP_POINTS = 10_000
MODEL_TERMS = 20_000_000  # coefficients in a Pyomo model


def check_size(parts: int, types: int, periods: int) -> None:
    for count, limit, what in (
        (parts, PARTS, "parts"),
        (types, TYPES, "container types"),
        (periods, PERIODS, "periods"),
        (parts * types * periods, CELLS, "parts x types x periods"),
    ):
        if count > limit:
            raise InputError(
                f"{count:,} {what} is past the limit of {limit:,}. "
                "Split the plant, or shorten the horizon."
            )
