"""Street maps as scenarios. It needs the `maps` extra, and only `import` and `score` load it.

`readers` turn any format into lines with tags. `town.py` takes those through the other modules:
which lines are roads, where they meet, what a truck can reach, and the fleet and the storm.
"""
