"""Ruin and recreate under simulated annealing. Start at `method`."""
