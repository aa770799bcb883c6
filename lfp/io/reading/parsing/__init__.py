"""Text to meaning: pure functions, which know no table and ask no question."""
