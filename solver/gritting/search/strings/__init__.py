"""The search for short routes: remove strings of streets and insert them again, under annealing.

`method` runs the coolings, and `annealing` one iteration: `relink` or `ruin`, then `recreate`.
With several types of vehicle, `fleet` and `retype` choose which one drives each route.
"""
