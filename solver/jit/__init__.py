"""Compiled code: how it is built, cached, debugged, seeded and held to a budget.

It knows nothing of roads, and imports only `solver.budget`. numba's private parts are used only in
`linking`, `pruning`, `private_cache` and `shortcuts`, and the last decides whether they can be.
"""
