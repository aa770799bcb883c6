"""Containers for the long run: the assignment again, with a row for every period of the run."""
