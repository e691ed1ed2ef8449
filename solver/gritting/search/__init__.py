"""`search`, the default method: ruin and recreate under simulated annealing.

`method` runs the coolings, and `annealing` one iteration: `relink` or `ruin`, then `recreate`.
"""
