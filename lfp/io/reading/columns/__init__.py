"""Stage 2: each column's role, and which tables are used. No role changes after this."""
