"""Gives lines a shared point where they touch, or miss by centimetres."""

from itertools import groupby

import numpy as np
import shapely

from stormroute.maps.junctions.edits import Edits
from stormroute.maps.junctions.heights import are_apart
from stormroute.maps.junctions.levels import may_end_on
from stormroute.maps.junctions.sketch import EXACT, NEAR, Sketch
from stormroute.maps.lines import Point

_ONE_PASS = 4 * NEAR  # Contacts that are closer than this along a line are one.
_NODED = 0.25  # In a noded map, lines run through fewer than this share of the nodes.
_PARALLEL = 0.9  # The cosine of 25 degrees.


def close_gaps(sketch: Sketch, edits: Edits) -> bool:
    """Ends within `NEAR` become one point, and each line that passes so near goes through it.

    Tells whether the map is noded: whether its lines nearly always end where they meet.
    """
    ends = np.stack([sketch.first, sketch.last], axis=1).ravel()
    leader = _leaders(sketch.xy[ends])
    placed = sketch.xy.copy()
    placed[ends] = sketch.xy[ends[leader]]
    for vertex, other in zip(ends.tolist(), ends[leader].tolist(), strict=True):
        if placed[vertex] != sketch.xy[vertex]:
            edits.moved[vertex] = sketch.point(other)
    leaders = ends[np.unique(leader)]
    contacts = sketch.near(sketch.xy[leaders], NEAR)
    # A line whose end has gone to another point may no longer pass this one.
    still = _gaps(sketch.xy[leaders[contacts.point]], placed, contacts.segment) <= NEAR
    point, segment, share, gap = (column[still] for column in contacts)
    spot = sketch.xy[leaders[point]]
    corners = np.stack([segment, segment + 1])
    there = placed[corners] == spot
    movable = sketch.inner[corners] & (abs(placed[corners] - spot) <= NEAR) & ~there
    measure = sketch.measure[segment] + share * abs(sketch.step[segment])
    passes = np.cumsum(
        (np.diff(point, prepend=-1) != 0) | (np.diff(measure, prepend=0) > _ONE_PASS)
    )
    unsettled = np.isin(passes, passes[movable.any(axis=0) | ~there.any(axis=0)])
    for _, group in groupby(np.flatnonzero(unsettled).tolist(), passes.__getitem__):
        rows = list(group)
        end, best = leaders[point[rows[0]]], min(rows, key=gap.__getitem__)
        line, target = (sketch.lines[sketch.owner[each]] for each in (end, segment[best]))
        met = there[:, rows].any()
        if met or may_end_on(line.level, end == sketch.first[sketch.owner[end]], target.level):
            free = set(corners[:, rows][movable[:, rows]].tolist()) - edits.moved.keys()
            edits.moved.update(dict.fromkeys(free, sketch.point(end)))
            if not met and not free:
                edits.add(int(segment[best]), share[best], sketch.point(end))
    through = np.setdiff1d(passes, passes[(there & ~sketch.inner[corners]).any(axis=0)])
    return len(through) < _NODED * len(leaders) and len(leaders) < 0.75 * len(ends)


def join_touches(
    sketch: Sketch, later: np.ndarray, earlier: np.ndarray, edits: Edits, *, noded: bool
) -> None:
    """Joins lines where an inner vertex of one is on the other, and neither ends.

    A bridge often has a vertex near the street below. So in a noded map, lines that cross must
    both have a vertex at one spot. In any other, the vertex must be on the other line exactly,
    be a corner, or be `NEAR` one of its vertices.
    """
    vertex = np.concatenate([later, later + 1, earlier, earlier + 1])
    segment = np.concatenate([earlier, earlier, later, later])
    along = abs(sketch.measure[vertex] - sketch.measure[segment] - abs(sketch.step[segment]) / 2)
    keep = sketch.inner[vertex] & (along > abs(sketch.step[segment]) / 2 + _ONE_PASS)
    keep &= sketch.level[vertex] == sketch.level[segment]
    vertex, segment = vertex[keep], segment[keep]
    share, gap = sketch.nearest(sketch.xy[vertex], segment)
    vertex, segment, share, gap = (each[gap <= NEAR] for each in (vertex, segment, share, gap))
    before, after, side = sketch.step[vertex - 1], sketch.step[vertex], sketch.step[segment]
    corner = segment + (share > 0.5)
    to_corner = abs(sketch.xy[corner] - sketch.xy[vertex])
    meets = (gap <= EXACT) | (to_corner <= NEAR) | ~_parallel(before, after)
    meets &= ~are_apart(sketch.heights[vertex], sketch.height_at(segment, share))
    if noded:
        turns_back = (before / side).imag * (after / side).imag < 0
        meets &= (to_corner <= EXACT) | turns_back
    # Lines that run together are a fork or are drawn twice, and an end has made its own junction.
    settled = _parallel(before, side) | _parallel(after, side) | (to_corner == 0)
    settled |= (to_corner <= NEAR) & ~sketch.inner[corner]
    pair = vertex * len(sketch.lines) + sketch.owner[segment]
    rows = np.flatnonzero(meets & ~np.isin(pair, pair[settled]))
    rows = rows[np.argsort(gap[rows], kind="stable")]
    moves: dict[Point, Point] = {}
    for row in rows[np.unique(pair[rows], return_index=True)[1]].tolist():
        own, other = sketch.point(vertex[row]), sketch.point(corner[row])
        if vertex[row] in edits.moved:
            continue
        if to_corner[row] > NEAR:
            edits.add(int(segment[row]), share[row], moves.setdefault(own, own))
        else:
            shared = moves.get(own) or moves.get(other) or own
            moves.setdefault(own, shared)
            moves.setdefault(other, shared)
    edits.move_all(moves)


def _gaps(spots: np.ndarray, placed: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """From each spot to its segment, with the vertices at these positions."""
    offset, step = spots - placed[segments], placed[segments + 1] - placed[segments]
    share = (offset / np.where(step == 0, 1, step)).real.clip(0, 1)
    gaps: np.ndarray = abs(offset - share * step)
    return gaps


def _leaders(ends: np.ndarray) -> np.ndarray:
    """For each end, the first one within `NEAR` that has not itself gone to another."""
    _, firsts, same = np.unique(ends, return_index=True, return_inverse=True)
    spots = shapely.points(ends[firsts].real, ends[firsts].imag)
    pairs = firsts[shapely.STRtree(spots).query(spots, "dwithin", NEAR)]
    leader = np.arange(len(ends))
    for one, other in sorted(pairs[:, pairs[0] < pairs[1]].T.tolist()):
        if leader[one] == one and leader[other] == other:
            leader[other] = one
    leaders: np.ndarray = leader[firsts[same]]
    return leaders


def _parallel(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    product = one * other.conj()
    parallel: np.ndarray = abs(product.real) >= _PARALLEL * abs(product)
    return parallel
