"""Which of the lines at one point meet there, when they are at different levels."""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.heights import HEADROOM, are_apart
from stormroute.maps.lines import Level, Line

_FORK = math.radians(80)  # Arms that are closer than this do not carry a bridge onward.


class Visit(NamedTuple):
    """A line at one of its points."""

    line: Line
    place: int

    @property
    def is_end(self) -> bool:
        return self.place in (0, len(self.line.points) - 1)

    @property
    def level(self) -> float:
        level = self.line.level
        return level.ends[self.place > 0] if level.ends and self.is_end else level.along

    @property
    def arms(self) -> list[complex]:
        """The steps from the point to its neighbours."""
        points = self.line.points
        others = (i for i in (self.place - 1, self.place + 1) if 0 <= i < len(points))
        return [complex(*points[i]) - complex(*points[self.place]) for i in others]


def may_end_on(level: Level, at_start: bool, side: Level) -> bool:
    """Whether an end may be joined to the side of a line: a bridge's may, on its way down."""
    if level.heights or side.heights:
        return level.along == side.along or not side.along
    if level.ends:
        own = level.ends[not at_start]
        return own == side.along or (_is_ramp(side) and own in (side.ends or ()))
    return 0 <= side.along <= level.along or level.along <= side.along <= 0


def meetings(visits: Sequence[Visit]) -> list[list[Visit]]:
    """The visits to one point, in groups that each make a junction."""
    if any(visit.line.level.heights for visit in visits):
        return _by_height(visits)
    groups: dict[float, list[Visit]] = defaultdict(list)
    for visit in visits:
        groups[visit.level].append(visit)
    if len(groups) == 1:
        return _by_z(visits)
    if any(visit.line.level.ends for visit in visits):
        return _by_stated_ends(groups)
    # A level that stops here must lead on to another: a bridge comes down, or a ramp goes up.
    stopping = [level for level, group in groups.items() if _stops(level, group)]
    passing = groups.keys() - stopping
    if not passing:
        return [list(visits)]
    for level in stopping:
        onward = [other for other in stopping if other * level > 0 and abs(other) < abs(level)]
        if not onward and not any(other * level > 0 and other != level for other in stopping):
            onward = [other for other in passing if other * level >= 0]
        if onward:
            groups[min(onward, key=lambda other: (abs(other), other))] += groups.pop(level)
    return list(groups.values())


def _by_z(visits: Sequence[Visit]) -> list[list[Visit]]:
    """Heights part two roads only if both lead on, since a lone end must join something."""
    z = np.array([(v.line.heights or {}).get(v.line.points[v.place], np.nan) for v in visits])
    above = are_apart(z, z.min())
    groups = [[v for v, up in zip(visits, above, strict=True) if up == side] for side in (0, 1)]
    if all(sum(len(visit.arms) for visit in group) > 1 for group in groups):
        return groups
    return [list(visits)]


def _stops(level: float, group: Sequence[Visit]) -> bool:
    arms = [arm for visit in group for arm in visit.arms]
    if len(arms) == 1:
        return True
    if not level or not all(visit.is_end for visit in group):
        return False
    return all(abs(cmath.phase(one / other)) < _FORK for one, other in combinations(arms, 2))


def _is_ramp(level: Level) -> bool:
    return level.ends is not None and min(level.ends) < level.along < max(level.ends)


def _by_stated_ends(groups: dict[float, list[Visit]]) -> list[list[Visit]]:
    """Only equal levels meet, but a line may end on a ramp that starts or finishes at its level."""
    for level, (visit, *_) in list(groups.items()):
        if _is_ramp(visit.line.level) and not visit.is_end:
            for end in visit.line.level.ends or ():
                if len(groups.get(end, ())) == 1 and groups[end][0].is_end:
                    groups[level] += groups.pop(end)
    return list(groups.values())


def _by_height(visits: Sequence[Visit]) -> list[list[Visit]]:
    """A line's height is known at its ends only. Elsewhere, only a bridge or tunnel is apart."""
    if not all(visit.is_end and visit.line.level.ends for visit in visits):
        aloft = [visit for visit in visits if visit.line.level.along and not visit.is_end]
        return [group for group in (aloft, [v for v in visits if v not in aloft]) if group]
    ordered = sorted(visits, key=lambda visit: visit.level)
    groups = [[ordered[0]]]
    for lower, visit in pairwise(ordered):
        if visit.level - lower.level >= HEADROOM:
            groups.append([])
        groups[-1].append(visit)
    return groups
