"""The words for a bearing, a turn and an exit."""

from collections.abc import Sequence

STRAIGHT = 25.0
"""A change of bearing, in degrees, below which a driver goes straight on."""
_BEAR, _SHARP = 55.0, 135.0
_FORK = 40.0  # Two ways ahead that are closer than this could be taken for each other.
_COMPASS = "north north-east east south-east south south-west west north-west"


def compass(degrees: float) -> str:
    return _COMPASS.split()[round(degrees / 45) % 8]


def turn_words(angle: float, others: Sequence[float] = ()) -> str:
    """Such as "bear left". `others` are the angles of the ways that are not taken."""
    rivals = [other for other in others if 0 < abs(other - angle) < _FORK and abs(other) < _BEAR]
    if abs(angle) < _BEAR and any(abs(other) < abs(angle) + STRAIGHT / 2 for other in rivals):
        if all(other > angle for other in rivals):
            return "keep left"
        if all(other < angle for other in rivals):
            return "keep right"
    if abs(angle) < STRAIGHT:
        return "straight on"
    how = "bear" if abs(angle) < _BEAR else "turn" if abs(angle) < _SHARP else "turn sharp"
    return f"{how} {'right' if angle > 0 else 'left'}"


def ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10)
    return f"{number}{ending or 'th'}"
