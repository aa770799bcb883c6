"""Small functions over `solve`: sweeps, studies, the fleet, purchases and risk."""
