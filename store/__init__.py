"""The history: plants, recipes, scenarios and runs, in one DuckDB file that processes share."""

from store.database import HistoryError
from store.history import History

__all__ = ["History", "HistoryError"]
