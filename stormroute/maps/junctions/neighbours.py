"""The pairs of segments that may touch, cross or run together."""

from collections.abc import Iterator

import numpy as np
import shapely

from stormroute.maps.junctions.sketch import NOISE, Sketch, ranges

_BATCH = 256
_MOST_NEIGHBOURS = 60  # For each segment. Real maps have about five.
_MOST_CHAINS = 20  # Beside an average chain, for the first sifting to be worth its time.


def neighbours(sketch: Sketch) -> tuple[np.ndarray, np.ndarray] | None:
    """Segments, and earlier ones that may be within `NOISE`. None if there are too many.

    Exact repeats of a segment are never the earlier one, so that copies take linear time.
    """
    segments = _in_company(sketch)
    start, end = sketch.xy[segments], sketch.xy[segments + 1]
    boxes = _diagonals(_bounds(start, end), NOISE / 2)
    keys = np.minimum(start, end), np.maximum(start, end), sketch.level[segments]
    order = np.lexsort(keys)
    repeats = np.logical_and.reduce([key[order[1:]] == key[order[:-1]] for key in keys])
    originals = boxes.copy()
    originals[order[1:][repeats]] = None
    pairs = _pairs(shapely.STRtree(originals), boxes, _MOST_NEIGHBOURS * len(boxes) + 1_000_000)
    if pairs is None:
        return None
    later, earlier = segments[pairs[:, pairs[0] > pairs[1]]]
    runs_on = (later == earlier + 1) & ((sketch.step[later] / sketch.step[earlier]).real > 0)
    return later[~runs_on], earlier[~runs_on]


def in_batches(
    tree: shapely.STRtree, shapes: np.ndarray, predicate: str | None = None
) -> Iterator[np.ndarray]:
    """A query's pairs a few at a time, so that one with too many can be given up."""
    yield np.empty((2, 0), dtype=int)
    for first in range(0, len(shapes), _BATCH):
        pairs = tree.query(shapes[first : first + _BATCH], predicate)
        pairs[0] += first
        yield pairs


def _in_company(sketch: Sketch) -> np.ndarray:
    """The segments that are near another chain, or whose own chain turns back."""
    starts, sizes, tree = sketch.chains
    bounds = shapely.bounds(tree.geometries).reshape(-1, 2, 2)
    pairs = _pairs(tree, _diagonals(bounds, NOISE), _MOST_CHAINS * len(starts))
    if pairs is None:
        return sketch.segments
    own, other = pairs[:, pairs[0] != pairs[1]]
    segment, other = ranges(starts[own], sizes[own]), other.repeat(sizes[own])
    for axis, values in enumerate((sketch.xy.real, sketch.xy.imag)):
        start, end = values[segment], values[segment + 1]
        near = np.minimum(start, end) <= bounds[:, 1, axis][other] + NOISE
        near &= np.maximum(start, end) >= bounds[:, 0, axis][other] - NOISE
        segment, other = segment[near], other[near]
    chosen = np.zeros(len(sketch.xy), dtype=bool)
    chosen[segment] = True
    every, chain = ranges(starts, sizes), np.arange(len(starts)).repeat(sizes)
    chord = (sketch.xy[starts + sizes] - sketch.xy[starts])[chain]
    sideways = (sketch.step[every] * chord.conj()).real <= 0.5 * abs(sketch.step[every] * chord)
    chosen[every[np.isin(chain, chain[sideways])]] = True
    return np.flatnonzero(chosen & (sketch.step != 0))


def _pairs(tree: shapely.STRtree, shapes: np.ndarray, most: int) -> np.ndarray | None:
    found = []
    for pairs in in_batches(tree, shapes):
        found.append(pairs)
        if (most := most - pairs.shape[1]) < 0:
            return None
    return np.concatenate(found, axis=1)


def _bounds(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """For each segment, its south-west and north-east corners."""
    one, other = (each.view(float).reshape(-1, 2) for each in (start, end))
    return np.stack([np.minimum(one, other), np.maximum(one, other)], axis=1)


def _diagonals(bounds: np.ndarray, margin: float) -> np.ndarray:
    """Stand-ins for boxes, which an index treats alike and which are quicker to make."""
    diagonals: np.ndarray = shapely.linestrings(bounds + np.array([[-margin], [margin]]))
    return diagonals
