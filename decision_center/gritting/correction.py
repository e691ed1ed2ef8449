"""Moving a forecast's members in time, to agree with how far the weather has really got.

A member that is too early on the hills is usually too early in the valley. So each member's time
for one milestone is set against what is known of the real one, and its other onsets follow by
regression. That is an ensemble filter on one observation, after Anderson (2003).
"""

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from agents.messages import Onsets

Array = NDArray[np.float64]

FEWEST_POINTS, FEWEST_MEMBERS = 3, 5
"""With fewer, there is no pattern to go by."""
_FURTHEST = 3.0  # Standard deviations. Weather further from the members than this is other weather.
_NORMAL = NormalDist()


class Correction(NamedTuple):
    shifts: Sequence[float]
    """How much later each member is now expected."""
    deviation: float = math.inf
    """Of the members' times for the milestone. It is the scale for whether a shift matters."""


class Corrector:
    """For one issue. The milestone is the k-th point reached, or the first until one has been."""

    def __init__(
        self,
        members: Sequence[Onsets],
        points: Sequence[int],
        issued: float,
        observed: Mapping[int, float],
    ) -> None:
        onsets = np.array(members, float)
        # Where an issue knows nothing of an onset that has come, it speaks of the next one.
        self._points = [p for p in points if p not in observed or (onsets[:, p] <= issued).any()]
        self._onsets, self._issued = onsets[:, self._points], issued
        self._in_order = np.sort(self._onsets, axis=1)

    @property
    def has_a_pattern(self) -> bool:
        return len(self._points) >= FEWEST_POINTS and len(self._onsets) >= FEWEST_MEMBERS

    def at(self, now: float, observed: Mapping[int, float]) -> Correction:
        came = [observed[point] for point in self._points if point in observed]
        shifts, ahead = np.zeros(len(self._onsets)), [p not in observed for p in self._points]
        if not (self.has_a_pattern and any(ahead)):
            return Correction(shifts.tolist())
        milestones = self._in_order[:, max(len(came) - 1, 0)]
        comes = ~np.isnan(milestones)
        times = milestones[comes]
        if len(times) < FEWEST_MEMBERS or not (deviation := float(times.std())):
            return Correction(shifts.tolist())
        scores = (times - times.mean()) / deviation
        if came:
            # An issue can give its own time for what was already under way.
            real = np.clip(times, max(came), max(*came, self._issued))
            known = np.clip((real - times.mean()) / deviation, -_FURTHEST, _FURTHEST)
        else:
            known = _given_none_before(scores, (now - times.mean()) / deviation)
        shifts[comes] = _slope(self._onsets[comes][:, ahead], scores) * (known - scores)
        return Correction(shifts.tolist(), deviation)


def _given_none_before(scores: Array, now: float) -> Array:
    """Standard normal scores, each moved to the same rank among those that are later than `now`."""
    if now < -_FURTHEST:
        return scores
    left = _NORMAL.cdf(-min(now, _FURTHEST))
    ranks = (min(max(_NORMAL.cdf(-score), 1e-9), 1 - 1e-9) for score in scores.tolist())
    return np.array([-_NORMAL.inv_cdf(left * rank) for rank in ranks])


def _slope(onsets: Array, scores: Array) -> float:
    """How much later a member's onsets are for each unit of its score, over all the points."""
    comes = ~np.isnan(onsets)
    counts = np.maximum(comes.sum(axis=0), 1)
    causes = comes * (scores[:, None] - (comes * scores[:, None]).sum(axis=0) / counts)
    variance = float((causes**2).sum())
    return max(float(np.nansum(causes * onsets)) / variance, 0.0) if variance > 1e-9 else 0.0
