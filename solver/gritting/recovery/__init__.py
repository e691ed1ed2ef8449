"""Planning after closures and breakdowns, in plain Python, round any gritting planner.

`recovery` is the way in. It works out each type's `reach`, and from that the `muster` of vehicles
for the `jobs` that are left. It transforms the closures, relaxes rules as needed, and then times
the routes past the `barriers`.
"""
