"""A road service in its own words: `import MAP --service FILE`.

`reading.py` turns the file into the `RoadService` of `model.py`, and `flags.py` lets the command's
flags beat it. `town.py` then takes a map and that service through the other modules to a scenario.
"""
