"""The history: plants, scenarios and runs, in one DuckDB file that many processes share."""

from store.database import HistoryError
from store.history import History

__all__ = ["History", "HistoryError"]
