"""A night of frost and its ensemble forecasts, in hours, over a town that fits in a unit square.

Roads cool steadily to a minimum towards dawn, and freeze if that is below 0 °C. Two things are
unknown: how low the minimum is, and when it comes. What the forecaster has learnt of each is a
Brownian motion that ends at the truth. A member is what has been learnt plus a fresh draw of the
rest, so the truth and the members of any issue are exchangeable: the forecast is calibrated.
"""

import math
from collections.abc import Iterator, Sequence
from operator import mul
from random import Random

HOURS = 12.0
"""From the first issue until the coldest time that it expects."""

_MINIMUM = -0.5  # °C, the mean over nights. These are the marginal nights, which need a decision.
_BETWEEN_NIGHTS = 1.5  # °C. This and the next three are standard deviations.
_HILLS = 0.7  # °C, by which high ground is colder.
_MINIMUM_ERROR = 1.2  # °C, in the first issue.
_TIMING_ERROR = 0.75  # Hours, in the first issue: the sky clears sooner or later.
_ERROR_LEFT = 0.25  # The share of both that an issue at `HOURS` would still have.
_COOLING = 0.8  # °C an hour.
_TOWN_WIDE = 0.8  # The share of an error's variance that is the same everywhere.
_ERROR_REACH = 0.5  # The correlation length of the rest, as a share of the town's width.
_HILL_REACH = 0.2
_WAVES = 8  # In each smooth field.

Place = tuple[float, float]
Hours = list[float | None]
"""An onset for each place. None is never."""


class Frost:
    """The night of a seed. Its hills and truth do not depend on which forecasts are asked for."""

    def __init__(self, seed: int, places: Sequence[Place]) -> None:
        self._seed = seed
        random = Random(f"hills {seed}")
        relief = _normals(random, 2 * _WAVES)
        self.heights = [_dot(row, relief) for row in _waves(random, places, _HILL_REACH)]
        """Of each place, in standard deviations."""
        random = Random(f"frost {seed}")
        self._minimum = random.gauss(_MINIMUM, _BETWEEN_NIGHTS)
        wide, local = math.sqrt(_TOWN_WIDE), math.sqrt(1 - _TOWN_WIDE)
        self._patterns = [
            [wide, *(local * wave for wave in row)] for row in _waves(random, places, _ERROR_REACH)
        ]
        # A weight for each pattern in the minimum's error, and then in the timing's.
        self._truth = _normals(random, 2 * (1 + 2 * _WAVES))

    def actual(self) -> Hours:
        return self._onsets(self._truth)

    def forecasts(self, hours: Sequence[float], members: int) -> Iterator[list[Hours]]:
        """The members of an issue at each of `hours`, which rise from 0 and end before `HOURS`."""
        news, size = Random(f"news {self._seed}"), len(self._truth)
        learnt, unknown = [0.0] * size, 1.0
        for issue, hour in enumerate(hours):
            error = 1 - (1 - _ERROR_LEFT) * hour / HOURS
            # A step of a Brownian bridge. The truth is drawn first so that it is the seed's alone.
            share, unknown = 1 - error**2 / unknown, error**2
            noise = math.sqrt(share * unknown)
            learnt = [
                known + share * (true - known) + news.gauss(0, noise)
                for known, true in zip(learnt, self._truth, strict=True)
            ]
            random = Random(f"members {self._seed} {issue}")
            yield [
                self._onsets([random.gauss(known, error) for known in learnt])
                for _ in range(members)
            ]

    def _onsets(self, errors: Sequence[float]) -> Hours:
        of_minimum, of_timing = errors[: len(errors) // 2], errors[len(errors) // 2 :]
        onsets: Hours = []
        for height, row in zip(self.heights, self._patterns, strict=True):
            minimum = self._minimum - _HILLS * height + _MINIMUM_ERROR * _dot(row, of_minimum)
            coldest = HOURS + _TIMING_ERROR * _dot(row, of_timing)
            onsets.append(max(coldest + minimum / _COOLING, 0.0) if minimum <= 0 else None)
        return onsets


def _waves(random: Random, places: Sequence[Place], reach: float) -> list[list[float]]:
    """A row for each place. With standard normal weights, they sum to a smooth field of variance 1.

    Its correlation at a distance d is about exp(-(d / reach)² / 2).
    """
    waves = [(random.gauss(0, 1 / reach), random.gauss(0, 1 / reach)) for _ in range(_WAVES)]
    return [
        [part(u * x + v * y) / math.sqrt(_WAVES) for u, v in waves for part in (math.cos, math.sin)]
        for x, y in places
    ]


def _normals(random: Random, count: int) -> list[float]:
    return [random.gauss(0, 1) for _ in range(count)]


def _dot(row: Sequence[float], weights: Sequence[float]) -> float:
    return math.fsum(map(mul, row, weights))
