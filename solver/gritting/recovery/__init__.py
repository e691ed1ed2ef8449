"""Planning after closures and breakdowns, in plain Python, round any gritting planner.

`recovery` is the way in: it transforms the closures, relaxes rules as needed, and then times the
routes past the `barriers`.
"""
