"""How often a plan holds when demand varies."""
