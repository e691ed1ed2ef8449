"""Release times of a given dynamism, and group sizes of a given QDI.

Each is one random draw, evened out or sharpened until its measure is the one that was asked for.
"""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from random import Random

from stormroute.errors import InputError
from stormroute.kinds.rescue.measures import dynamism, qdi

TOLERANCE = 2.5  # How far a measure may be from its target, out of 100.

_SHARPEST = 1000.0  # The highest power to which a draw is raised.
_HALVINGS = 40  # Steps of the bisection for that power.


def releases(random: Random, count: int, horizon: int, target: float | None) -> list[int]:
    """Whole seconds after 0. The last ends the horizon, unless all come at once."""
    if not count:
        gaps = []
    elif target == 0 and count > 1:
        return [random.randint(1, horizon)] * count
    else:
        gaps = [random.expovariate(1) + 1e-9 for _ in range(count)]

    def times(sharpness: float) -> list[int]:
        return [max(round(horizon * share), 1) for share in accumulate(_shares(gaps, sharpness))]

    if target is None:
        return times(1.0)
    if count < 2:
        raise InputError(f"dynamism needs at least 2 calls after the start, but there are {count}.")
    return _reach("dynamism", target, times, lambda drawn: dynamism(drawn, horizon))


def groups(random: Random, natural: Sequence[int], target: float | None) -> list[int]:
    """About as many people in all, with the groups in the same order of size."""
    if target is None:
        return list(natural)
    count = len(natural)
    # A whole number each, or the groups could never be alike.
    extra = count * max(round(sum(natural) / count) - 1, 1)
    sizes = [size + random.random() for size in natural]

    def people(sharpness: float) -> list[int]:
        marks = [0, *(round(extra * share) for share in accumulate(_shares(sizes, sharpness)))]
        return [1 + marks[index + 1] - marks[index] for index in range(count)]

    return _reach("qdi", target, people, qdi)


def _shares(values: Sequence[float], sharpness: float) -> list[float]:
    largest = max(values, default=1.0)
    powers = [(value / largest) ** sharpness for value in values]
    total = math.fsum(powers)
    return [power / total for power in powers]


def _reach(
    name: str,
    target: float,
    draw: Callable[[float], list[int]],
    measure: Callable[[list[int]], float | None],
) -> list[int]:
    tried: dict[float, list[int]] = {}

    def score(sharpness: float) -> float:
        drawn = draw(sharpness)
        tried.setdefault(found := 100 * (measure(drawn) or 0.0), drawn)
        return found

    low, high = 0.0, _SHARPEST
    score(low)
    score(high)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if score(middle) > target else (low, middle)
    nearest = min(tried, key=lambda found: abs(found - target))
    if abs(nearest - target) <= TOLERANCE:
        return tried[nearest]
    below = max((found for found in tried if found < target), default=nearest)
    above = min((found for found in tried if found > target), default=nearest)
    values = " or ".join(f"{found:.1f}" for found in sorted({below, above}))
    raise InputError(
        f"{name} is {target:g}, but the nearest that these requests can reach is {values}. "
        "Ask for that, or for more requests or another seed."
    )
