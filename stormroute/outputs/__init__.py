"""What is made from a run, whatever its kind: the replay, maps, reports, exports and metrics.

It may import `formats`, but not `kinds`: each kind fills in the types that are defined here.
"""
