"""Solving in other processes: one worker, a queue of them, and a cluster."""
