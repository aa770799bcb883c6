"""Many solves at once: sweeps and studies."""
