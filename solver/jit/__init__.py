"""Compiled code: how it is built, cached, seeded and held to a budget.

It knows nothing of roads, and imports only `solver.budget`.
"""
