"""The assignment problem that the reduction leaves, and the tuned path that solves it."""
