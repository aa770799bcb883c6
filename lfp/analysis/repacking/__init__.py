"""Which parts should change container."""
