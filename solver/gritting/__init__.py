"""Gritting: arc routing in which the cost of a service depends on when it starts.

`router` is the way in, and `situation` has its question and its answer. `encode` turns those into
arrays, `timing` prices a route, and `search`, `vnd` and `exact` are the methods. `recovery` wraps
any of them once a street has closed or a vehicle has broken down. It may import `solver.roads`.
"""
