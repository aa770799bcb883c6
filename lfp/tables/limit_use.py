"""A plan's use against the rules' limits, as frames."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lfp.checker import Report
from lfp.rules.limit import Usage

_COLUMNS = ["Name", "Period", "Used", "Limit"]


def of(usage: Usage | None, periods: Sequence[str]) -> pd.DataFrame:
    """A row for each group and period. Where there is no limit, it is NaN."""
    if usage is None:
        return pd.DataFrame(columns=_COLUMNS).astype({"Used": float, "Limit": float})
    used = usage.used.floats()
    when = list(periods) if used.shape[1] == len(periods) else [""]
    limit = np.where(usage.limited[:, None], usage.capacity.floats(), np.nan)
    names = np.repeat(np.array(usage.names, dtype=object), len(when))
    columns = (names, when * len(usage.names), used.ravel(), limit.ravel())
    return pd.DataFrame(dict(zip(_COLUMNS, columns, strict=True)))


def every_limit(report: Report) -> pd.DataFrame:
    periods = report.replay.instance.periods
    frames = [
        of(usage, periods).assign(Rule=rule.title, Key=rule.name)
        for rule, usage in report.usage.items()
    ]
    return (
        pd.concat(frames).dropna(subset="Limit").reset_index(drop=True)[["Rule", "Key", *_COLUMNS]]
    )
