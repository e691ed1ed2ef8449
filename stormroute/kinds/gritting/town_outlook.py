"""A forecast for the town as a whole, for the metrics and the reports."""

import math
from collections import Counter
from typing import NamedTuple

from decision_center.gritting.outlook import Outlook


class OnsetRange(NamedTuple):
    """Over every street, and every member that reaches it."""

    earliest: float
    mean: float
    latest: float


class TownOutlook(NamedTuple):
    chances: tuple[float, float]
    """The lowest of any street, and the highest."""
    called_for: int
    """The streets whose chance is high enough to plan for."""
    onsets: OnsetRange | None
    """None if no member reaches a street."""


def town_outlook(outlook: Outlook) -> TownOutlook:
    """Of the streets that the weather has not been seen to reach."""
    waiting = [name for name, point in outlook.points.items() if point not in outlook.observed]
    counts = Counter(outlook.points[name] for name in waiting)
    prospects = [(outlook.at(point), streets) for point, streets in counts.items()]
    every = [each.chance for each, _ in prospects] or [0.0]
    chances, called_for = (min(every), max(every)), sum(map(outlook.calls_for, waiting))
    likely = [(each, streets) for each, streets in prospects if each.spread]
    if not likely:
        return TownOutlook(chances, called_for, None)
    means = [(each.onset or 0.0, each.chance * streets) for each, streets in likely]
    onsets = OnsetRange(
        min((each.onset or 0.0) + each.spread[0][0] for each, _ in likely),
        math.fsum(onset * weight for onset, weight in means) / math.fsum(w for _, w in means),
        max((each.onset or 0.0) + each.spread[-1][0] for each, _ in likely),
    )
    return TownOutlook(chances, called_for, onsets)
