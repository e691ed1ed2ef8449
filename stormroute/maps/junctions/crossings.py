"""Lines that cross at one level without a shared point."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from stormroute.formats import limits
from stormroute.maps.junctions.edits import Edits
from stormroute.maps.junctions.heights import are_apart
from stormroute.maps.junctions.neighbours import in_batches
from stormroute.maps.junctions.sketch import NEAR, Sketch, as_point
from stormroute.maps.lines import Line, Point


def join_crossings(lines: Sequence[Line], source: object) -> int:
    """Gives two lines a shared point wherever they cross, and counts those places."""
    sketch = Sketch(lines)
    ends = np.stack([sketch.xy[sketch.segments], sketch.xy[sketch.segments + 1]], axis=1)
    shapes = shapely.linestrings(ends.view(float).reshape(-1, 2, 2))
    found, total = [], 0
    for pairs in in_batches(shapely.STRtree(shapes), shapes, "crosses"):
        found.append(pairs[:, pairs[0] < pairs[1]])
        total += found[-1].shape[1]
        limits.STREETS.enforce(total, source)
    one, other = sketch.segments[np.concatenate(found, axis=1)]
    one, other, spots = _crossings(sketch, one, other, margin=0)
    edits, junctions = Edits(sketch), set()
    made: dict[int, list[Point]] = defaultdict(list)
    for *segments, spot in zip(one.tolist(), other.tolist(), spots.tolist(), strict=True):
        # Where three lines cross, all must take the same point.
        corners = [sketch.point(segment + end) for segment in segments for end in (0, 1)]
        known = (*made[segments[0]], *made[segments[1]], *corners)
        point = next((p for p in known if abs(complex(*p) - spot) <= NEAR), as_point(spot))
        junctions.add(point)
        for segment in segments:
            if point not in made[segment]:
                made[segment].append(point)
                share = abs(complex(*point) - sketch.xy[segment]) / abs(sketch.step[segment])
                edits.add(segment, share, point)
    edits.apply()
    return len(junctions)


def count_crossings(sketch: Sketch, one: np.ndarray, other: np.ndarray) -> int:
    """At how many places these pairs of segments cross, clear of their vertices."""
    steep = abs(np.sin(np.angle(sketch.step[one] / sketch.step[other]))) > 0.2
    return len(np.unique(_crossings(sketch, one[steep], other[steep], margin=NEAR)[2].round()))


def _crossings(
    sketch: Sketch, one: np.ndarray, other: np.ndarray, margin: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The pairs that cross at one level, at least `margin` from their vertices, and where."""
    start = (sketch.xy[other] - sketch.xy[one]) / sketch.step[one]
    step = sketch.step[other] / sketch.step[one]
    with np.errstate(all="ignore"):
        other_share = -start.imag / step.imag
        share = start.real + other_share * step.real
        keep = sketch.level[one] == sketch.level[other]
        keep &= ~are_apart(sketch.height_at(one, share), sketch.height_at(other, other_share))
        for segment, part in ((one, share), (other, other_share)):
            keep &= np.minimum(part, 1 - part) * abs(sketch.step[segment]) >= margin - 1e-6
    one, other = one[keep], other[keep]
    return one, other, sketch.xy[one] + share[keep] * sketch.step[one]
