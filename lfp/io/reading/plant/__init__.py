"""Stage 5: units, sums and what is filled in. It leaves an `Instance`."""
