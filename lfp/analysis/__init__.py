"""Small functions over `solve`: reasons, fleets, sweeps, comparisons and studies."""
