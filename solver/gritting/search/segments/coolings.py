"""The schedules of the search for towns.

Temperatures and prices are in *typical streets*: the mean cost of driving one.
"""

from typing import NamedTuple


class Conditions(NamedTuple):
    """What a change is judged by, at one moment of a cooling."""

    temperature: float
    weight: float
    """The share of the timing costs that counts. When it is low, routes are rearranged freely."""
    price: float
    """Of overloading by a typical street's demand, or of overrunning by its service time."""


class Cooling(NamedTuple):
    """Each of the conditions moves geometrically from its first value to its last."""

    first: Conditions
    last: Conditions
    full_weight_at: float = 0.85
    """The share of the cooling after which the weight stays at its last value."""
    waiting_from: float = 0.0
    """Until this share, no vehicle waits on the road. Waiting hides a bad order while it is hot."""
    dear_switches_until: float = 0.0
    """Until this share, a switch of the spreader counts for more than it costs."""

    def at(self, share: float) -> Conditions:
        shares = (share, min(share / self.full_weight_at, 1), share)
        ends = zip(self.first, self.last, shares, strict=True)
        return Conditions(*(first * (last / first) ** part for first, last, part in ends))


AFRESH = Cooling(Conditions(1.1, 0.1, 0.03), Conditions(0.15, 1, 0.7), 0.75, 0.6, 0.85)
"""For a plan that is only a rough start."""
PUNCTUAL = Cooling(Conditions(0.8, 0.3, 0.08), Conditions(0.12, 1, 2), 0.85, 0.6, 0.85)
"""Likewise, but it keeps closer to the storm. Some towns gain by that, and others lose."""
REHEAT = Cooling(Conditions(1.4, 0.2, 0.05), Conditions(0.18, 1, 1), 0.8, 0.5, 0.85)
"""For a good plan. The weight of timing keeps the order of its districts, while the rest melts."""
IN_HOURS = Cooling(Conditions(2.5, 1, 0.15), Conditions(0.15, 1, 1))
"""For routes that only their hours limit. It is hotter, and keeps them near those hours."""
REHEAT_IN_HOURS = Cooling(Conditions(2, 1, 0.5), Conditions(0.12, 1, 1.5))
"""For a good plan of such routes. With cheaper overtime they would merge, and be lost."""
COMPLETE = Cooling(Conditions(0.5, 0.1, 0.2), Conditions(0.08, 1, 2))
"""For a plan that has been given the streets of a broken vehicle."""
REPLAN = Cooling(Conditions(0.15, 1, 3), Conditions(0.05, 1, 30))
"""For a plan that drivers are following."""
REPAIR = Cooling(Conditions(1.2, 0.001, 5), Conditions(0.12, 1, 1000))
"""For a plan that still breaks a rule."""
