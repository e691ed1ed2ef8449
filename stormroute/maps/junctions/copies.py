"""One street for each stretch that is drawn more than once, with what its copies say of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from stormroute.maps.directions import Direction, direction_of
from stormroute.maps.junctions.cutting import stretches
from stormroute.maps.lines import Facts, LeftOut, Line

_REASON = "drawn twice, and merged with the other line"


class Copy(NamedTuple):
    line: Line
    same_way: bool


class Copies:
    """Which segments of lines repeat others. A segment has the position of its first point."""

    def __init__(self) -> None:
        self.repeats: dict[Line, set[int]] = defaultdict(set)
        self._copies: dict[Line, dict[int, list[Copy]]] = defaultdict(lambda: defaultdict(list))

    def add(self, copy: Copy, host: Line, segments: Iterable[int]) -> None:
        """Notes that these segments of `host` are drawn again by another line."""
        for segment in segments:
            self._copies[host][segment].append(copy)

    @property
    def hosts(self) -> set[Line]:
        return set(self._copies)

    def merged(self, lines: Sequence[Line], left_out: list[LeftOut]) -> Iterator[Line]:
        """The lines without their repeats, cut wherever what is known of them changes."""
        for line in lines:
            if line not in self.repeats and line not in self._copies:
                yield line
                continue
            kinds, cuts = self._kinds(line)
            for kind, piece in zip(kinds, stretches(line, cuts), strict=True):
                if kind is None:
                    left_out.append(LeftOut(piece, _REASON, drivable=False))
                else:
                    yield replace(
                        piece,
                        tags=kind.tags,
                        facts=kind.facts,
                        shared_with=kind.shared_with,
                        both_ways=kind.both_ways,
                    )

    def _kinds(self, line: Line) -> tuple[list[Line | None], list[int]]:
        """What each stretch of the line is, with None for a repeat, and the cuts between them."""
        repeats, copies = self.repeats.get(line, ()), self._copies.get(line, {})
        found = (None if i in repeats else copies.get(i, []) for i in range(len(line.points) - 1))
        kinds: list[Line | None] = []
        cuts, before = [0], None
        for others, group in groupby(found):
            kind = None if others is None else self._together(line, others)
            known = kind and (kind.shared_with, kind.both_ways, kind.facts)
            end = cuts[-1] + len(list(group))
            if kinds and known == before:
                cuts[-1] = end
            else:
                kinds.append(kind)
                cuts.append(end)
            before = known
        return kinds, cuts

    def _together(self, line: Line, copies: Sequence[Copy]) -> Line:
        copies = sorted(copies, key=lambda copy: (len(copy.line.id), copy.line.id))
        own = _direction(line)
        ways = [_direction(c.line).value * (1 if c.same_way else -1) for c in copies]
        opened = own is not Direction.BOTH and any(way != own.value for way in ways)
        every = zip(line.facts, *(copy.line.facts for copy in copies), strict=True)
        facts = Facts._make(next(filter(None, values), None) for values in every)
        opposite = (
            c.line.facts.lanes for c, w in zip(copies, ways, strict=True) if w == -own.value
        )
        if opened and line.facts.lanes and (lanes := next(opposite, None)):
            facts = facts._replace(lanes=line.facts.lanes + lanes)
        given = (tags for copy in copies for tags in (copy.line.tags, *copy.line.shared_with))
        others = {tuple(t.items()): t for t in (*line.shared_with, *given) if t != line.tags}
        limit = next((tags["maxspeed"] for tags in others.values() if "maxspeed" in tags), None)
        return replace(
            line,
            tags={"maxspeed": limit} | line.tags if limit else line.tags,
            facts=facts,
            shared_with=tuple(others.values()),
            both_ways=line.both_ways or opened,
        )


def _direction(line: Line) -> Direction:
    return Direction.BOTH if line.both_ways else direction_of(line.tags)


def find_repeated_lines(lines: Sequence[Line], copies: Copies) -> None:
    """Notes the lines that have just the points of another, which is common and quick to see."""
    alike: dict[tuple[object, ...], Line] = {}
    for line in lines:
        points = line.points
        key = (*sorted(points[:2] + points[-2:]), len(points), line.level.along)
        host = alike.setdefault(key, line)
        if host is not line and len(set(points)) > 1 and host.points in (points, points[::-1]):
            copies.repeats[line].update(range(len(points) - 1))
            copies.add(Copy(line, host.points == points), host, range(len(points) - 1))


def find_repeated_ways(lines: Sequence[Line], copies: Copies) -> None:
    """Notes where lines run from the same named node to the same next one, at one level."""
    first: dict[tuple[str, str, float], tuple[Line, int, str]] = {}
    for line in lines:
        for (index, start), (after, end) in pairwise(sorted(line.nodes.items())):
            if after == index + 1:
                key = (
                    (start, end, line.level.along)
                    if start < end
                    else (end, start, line.level.along)
                )
                host, segment, origin = first.setdefault(key, (line, index, start))
                if host is not line or segment != index:
                    copies.repeats[line].add(index)
                    copies.add(Copy(line, origin == start), host, [segment])
