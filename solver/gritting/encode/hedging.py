"""Windows that are uncertain, as curves of their expected cost.

The mean of several windows' costs is convex and piecewise linear, with a kink at each edge.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.problem import POINT
from solver.gritting.situation import Situation, Spread
from solver.jit.kernels import Array

OUTCOMES = 6
"""A search sees at most so many outcomes for a street. More are slower, and barely better."""
FEW = 2_000
"""With no more outcomes than this in all, it sees every one."""
_FIELDS = ("opens", "closes", "early", "late")


class Hedge(NamedTuple):
    """An expected cost, as a curve whose lowest point is 0, and the window that lies under it."""

    points: Array
    floor: float
    """What is expected even at the best time."""
    window: tuple[float, float, float, float]
    """Its edges and slopes. It never costs more than the curve, so it serves as a bound."""


def hedge(spread: Spread, opens: float, closes: float, early: float, late: float) -> Hedge:
    shifts, chances = np.array(spread).T
    falling, rising = early * chances.sum(), late * chances.sum()
    if len(spread) == 1 or falling + rising == 0:
        edges = opens + shifts[0], closes + shifts[0]
        return Hedge(np.zeros(0, POINT), 0.0, (*edges, falling, rising))
    kinks, places = np.unique(np.append(opens + shifts, closes + shifts), return_inverse=True)
    slopes = np.cumsum(np.bincount(places, np.append(early * chances, late * chances))) - falling
    slopes[-1], margin = rising, max(kinks[-1] - kinks[0], 1.0)
    points = np.zeros(len(kinks) + 2, POINT)
    points["time"] = [kinks[0] - margin, *kinks, kinks[-1] + margin]
    points["slope"] = [-falling, *slopes, rising]
    costs = np.append(0.0, np.cumsum(points["slope"][:-1] * np.diff(points["time"])))
    points["cost"] = costs = costs - costs.min()
    floor = early * float(chances @ (shifts - shifts[0])) - costs[1]
    first = kinks[0] + costs[1] / falling if falling else kinks[0]
    last = kinks[-1] - costs[-2] / rising if rising else kinks[-1]
    return Hedge(points, max(floor, 0.0), (min(first, last), last, falling, rising))


def hedge_tasks(
    tasks: Sequence[Array], spreads: Sequence[Spread | None], curves: Array
) -> tuple[Array, float]:
    """Give every type's tasks the expected costs of their passes, for those that have a spread.

    Returns `curves` with the new ones added, and the sum of their floors.
    """
    windows = tasks[0][list(_FIELDS)][: 2 * len(spreads) : 2].tolist()
    alike: dict[tuple[Spread, tuple[float, ...]], list[int]] = {}
    for number, (spread, window) in enumerate(zip(spreads, windows, strict=True)):
        if spread:
            alike.setdefault((spread, window), []).extend((2 * number, 2 * number + 1))
    parts, size, floors = [curves], len(curves), 0.0
    for (spread, window), numbers in alike.items():
        points, floor, under = hedge(spread, *window)
        span = (size, size + len(points)) if len(points) else (0, 0)
        for own in tasks:
            own[[*_FIELDS, "curve_from", "curve_to"]][numbers] = (*under, *span)
        parts.append(points)
        size, floors = size + len(points), floors + floor * len(numbers) / 2
    return np.concatenate(parts, dtype=POINT), floors


def thinned(situation: Situation) -> Situation:
    """With each spread cut down to a few outcomes, or else the very same situation."""
    sizes = [len(spread) for spread in situation.spreads.values()]
    if sum(sizes) <= FEW or max(sizes) <= OUTCOMES:
        return situation
    thin = {spread: _thinned(spread) for spread in set(situation.spreads.values())}
    return replace(situation, spreads={name: thin[s] for name, s in situation.spreads.items()})


def _thinned(spread: Spread) -> Spread:
    """Neighbouring outcomes are merged at their mean, which is exact outside each such group."""
    if len(spread) <= OUTCOMES:
        return spread
    shifts, chances = np.array(spread).T
    groups = ((np.cumsum(chances) - chances / 2) * OUTCOMES / chances.sum()).astype(np.int64)
    for _ in range(3):  # Each outcome joins the nearest mean, so that no group spans a lull.
        weights = np.bincount(groups, chances)
        means = np.bincount(groups, chances * shifts)[weights > 0] / weights[weights > 0]
        groups = np.searchsorted((means[1:] + means[:-1]) / 2, shifts)
    return tuple(zip(means.tolist(), weights[weights > 0].tolist(), strict=True))
