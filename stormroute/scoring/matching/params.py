"""The matcher's tuning numbers. A penalty is minus the logarithm of a likelihood."""

LEAST_NOISE = 1.0
"""The error of a position in metres, even for a line that was drawn on the map itself."""
MOST_NOISE = 50.0
"""The most that a trace's error is taken to be. Beyond that it is off the map."""
NOISE_PER_MEDIAN = 2.0
"""The error, over the median distance to the nearest street, which may not be the right one."""
MERGE = 1.5
"""Positions this many errors from their mean are merged into it. More loses short dead ends."""
DENSE = 120.0
"""In a trace whose positions are fewer metres apart than this, one that leaps away is false."""
SPIKE = 3.0
"""How many times the usual step makes such a leap."""
RADIUS = 4.0
"""A street is a candidate within so many errors of a position, plus `MARGIN`."""
MARGIN = 25.0
"""Metres, for the width of a road and the map's own errors."""
MOST_CANDIDATES = 8
"""The nearest streets that are tried for each position."""
TAIL = 3.0
"""Beyond so many errors, the penalty for distance grows in a straight line."""
BEND = 2.0
"""The penalty for a position on a bend that the scenario does not draw."""
WINDING = 0.15
"""By what share the drive between two positions usually exceeds the straight line."""
LEAST_SCALE = 5.0
"""The fewest metres of difference between the two that make a penalty of 1."""
U_TURN = 1.5
"""The penalty for turning round at a junction where that is allowed."""
BROKEN_RULE = 8.0
"""For a forbidden turn, a street against its traffic, or turning round between junctions."""
OUTLIER = 16.0
"""For passing over a position as false."""
BEAM = 20.0
"""Accounts of the trace that are this much worse than the best are dropped."""
DETOUR = 400.0
"""No drive is tried that is longer than three times the straight line plus so many metres.

Less is allowed from a place that is already unlikely, which saves most of the work.
"""
MOST_DETOUR = 3000.0
"""Nor is one that exceeds the straight line by this much."""
SHORT_OF_END = 150.0
"""A street is not driven if a truck turns before half way, and so many metres from its end."""
ASTRAY = 200.0
"""Metres off the streets that are worth telling of."""
