"""What a service file may leave out, and the weights that steer a plan, in seconds of driving."""

DISLIKES = {
    "turn_across_traffic": 0.0,
    "switching_spreader": 20.0,
    "leaving_road": 10.0,
    "sharing_junction": 30.0,
}

LATE = 0.5
"""For each second that a pass of the lowest priority is late."""
LATE_STEP = 3.0
"""How many times dearer lateness is in each priority than in the next."""
EARLY = 2.0
"""How many times dearer than lateness it is to be further ahead of the weather, or of a round, than
promised. A truck can nearly always avoid that, by waiting."""
USUAL_DRIVING = 1.5
"""A truck's whole time on a priority, over the time that it spreads there."""
HASTE = 0.3
"""For each second that a pass of the first priority waits, once the fleet should have made all."""
HASTE_STEP = 0.4
"""The share of that which each lower priority has of the one above."""

STORM_SPEED = 30.0  # km/h
LONGEST_NIGHT = 24 * 3600.0
"""A priority with no promise is on time for at least so long."""
USUAL_SHIFT = 4 * 3600.0
"""With no count of trucks and no hours, it is expected that each will work for so long."""
