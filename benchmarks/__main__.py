"""Run the benchmarks, or those named, and write their tables into the manual."""

import os
import re
import sys
from importlib import import_module

os.environ["OPENBLAS_NUM_THREADS"] = "1"

SECTIONS = (
    "lines",
    "real",
    "raw_lists",
    "long_run",
    "backtests",
    "floor",
    "scale",
    "public",
    "study",
    "sweeps",
    "decisions",
    "data",
    "dashboard",
)


def main(wanted: list[str]) -> None:
    from benchmarks.plants import ROOT

    if unknown := set(wanted) - set(SECTIONS):
        sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(SECTIONS)}.")
    for name in wanted or SECTIONS:
        tables = "\n\n".join(import_module(f"benchmarks.{name}").tables())
        print(f"## {name}\n\n{tables or 'Skipped: ../shared/reference is absent.'}\n", flush=True)
        for page in (ROOT / "docs").glob("*.md"):
            before, marker, after = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
            if tables and marker:
                rest = re.split("(?=<!-- end -->)", after, maxsplit=1)[1]
                page.write_text(f"{before}{marker}{tables}\n{rest}", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
