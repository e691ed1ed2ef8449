"""How evenly a flood's calls are spread over time, and its people over the calls."""

from collections.abc import Iterable, Sequence
from itertools import pairwise


def dynamism(releases: Iterable[float], horizon: float | None = None) -> float | None:
    """From 0, all at once, to 1, evenly spaced (van Lon and others, 2016).

    It counts the releases after time 0, and is None with fewer than two. The horizon defaults to
    the last of them.
    """
    times = sorted(release for release in releases if release > 0)
    if len(times) < 2:
        return None
    even = (horizon or times[-1]) / len(times)
    deviation = total = most = 0.0
    for before, after in pairwise(times):
        shortfall = max(even - (after - before), 0.0)
        carried = shortfall / even * deviation
        deviation = shortfall + carried
        total, most = total + deviation, most + even + carried
    return max(1 - total / most, 0.0)


def qdi(people: Sequence[int]) -> float | None:
    """The quantity distribution index: 1 if all groups are alike, 0 if all but one are single."""
    if not people:
        return None
    mean = sum(people) / len(people)
    most = 2 * (len(people) - 1) * (mean - 1)
    return max(1 - sum(abs(group - mean) for group in people) / most, 0.0) if most else 1.0
