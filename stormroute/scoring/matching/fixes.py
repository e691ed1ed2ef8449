"""A trace's positions, thinned, each with the places on the streets where it may have been."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from stormroute.scoring.matching import params
from stormroute.scoring.matching.ground import Ground

_SAMPLE = 500  # Positions from which a trace's error is estimated.


class Spot(NamedTuple):
    way: int
    """Twice the street's number, plus 1 if it is driven from its target."""
    offset: float
    """Metres from where that way begins."""
    penalty: float


class Fix(NamedTuple):
    x: float
    y: float
    along: float
    """Metres from the start of the trace, by its own line."""
    spots: list[Spot]


class Locator:
    def __init__(self, ground: Ground) -> None:
        self._lines, self._lengths = ground.lines, ground.lengths
        self._tree = shapely.STRtree(ground.lines)
        ends = [shapely.get_point(ground.lines, end) for end in (0, -1)]
        self._corners = shapely.get_coordinates(ends)
        stated = np.array([street.length or 0.0 for street in ground.streets])
        slack = np.sqrt(np.maximum(stated**2 - ground.lengths**2, 0.0))
        self._bulges = np.where(ground.straight, slack / 2, 0.0)
        """How far from its line a street may lie that is longer than its line."""
        self._wide = shapely.STRtree(shapely.buffer(ground.lines, self._bulges + 1, quad_segs=2))

    def noise(self, points: np.ndarray) -> float:
        """The standard error of a trace's positions, in metres."""
        sample = shapely.points(points[:: len(points) // _SAMPLE + 1])
        _, gaps = self._tree.query_nearest(sample, return_distance=True, all_matches=False)
        near = gaps[gaps < params.RADIUS * params.MOST_NOISE]
        estimate = params.NOISE_PER_MEDIAN * float(np.median(near)) if len(near) else 0.0
        return min(max(estimate, params.LEAST_NOISE), params.MOST_NOISE)

    def fixes(self, points: np.ndarray, along: np.ndarray, noise: float) -> list[Fix]:
        rows = np.column_stack([points, along])[~self._spikes(points, noise)]
        merged = _merged(rows, params.MERGE * noise)
        fixes = [Fix(x, y, metres, []) for x, y, metres in merged]
        places = shapely.points(np.array(merged)[:, :2])
        radius = params.RADIUS * noise + params.MARGIN
        owners, streets = self._wide.query(places, "dwithin", distance=radius)
        gaps = shapely.distance(places[owners], self._lines[streets])
        spread = np.hypot(noise, self._bulges[streets] / 2)
        bent = params.BEND + np.log(spread / noise) + _penalty(gaps / spread)
        penalties = np.minimum(_penalty(gaps / noise), bent)
        lengths = self._lengths[streets]
        with np.errstate(invalid="ignore"):
            offsets = np.nan_to_num(shapely.line_locate_point(self._lines[streets], places[owners]))
        order = np.lexsort((penalties, owners))
        columns = (each[order].tolist() for each in (owners, streets, offsets, lengths, penalties))
        for owner, street, offset, length, penalty in zip(*columns, strict=True):
            spots = fixes[owner].spots
            if spots and penalty > spots[0].penalty + params.OUTLIER:
                continue
            if len(spots) < 2 * params.MOST_CANDIDATES:
                spots.append(Spot(2 * street, offset, penalty))
                spots.append(Spot(2 * street + 1, length - offset, penalty))
        return fixes

    def _spikes(self, points: np.ndarray, noise: float) -> np.ndarray:
        """Which positions leap far from both of their neighbours, and not to a street's end."""
        spikes = np.zeros(len(points), bool)
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        usual = np.quantile(steps, 0.9) + noise
        across = np.linalg.norm(points[2:] - points[:-2], axis=1)
        leaps = np.minimum(steps[:-1], steps[1:]) > params.SPIKE * np.maximum(usual, across)
        for index in 1 + np.flatnonzero(leaps & (usual < params.DENSE)):
            gaps = np.linalg.norm(self._corners - points[index], axis=1)
            spikes[index] = gaps.min() > params.RADIUS * noise
        return spikes


def _penalty(errors: np.ndarray) -> np.ndarray:
    """Huber's: a normal error's near the street, and more forgiving far from it."""
    core = np.minimum(errors, params.TAIL)
    penalty: np.ndarray = core * (errors - core / 2)
    return penalty


def _merged(rows: np.ndarray, radius: float) -> list[tuple[float, float, float]]:
    """Runs of positions that lie close together, as their means. So a stop is one position."""
    means: list[tuple[float, float, float]] = []
    count = 0
    for x, y, along in rows.tolist():
        if means and math.dist((x, y), means[-1][:2]) <= radius:
            count += 1
            a, b, c = means[-1]
            means[-1] = a + (x - a) / count, b + (y - b) / count, c + (along - c) / count
        else:
            means.append((x, y, along))
            count = 1
    return means
