"""From a map's lines to streets with speeds, salt and priorities."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice, pairwise

from solver.model import Service, Street
from stormroute.formats import limits
from stormroute.maps import gritting, periodic, tags
from stormroute.maps.choices import Choices
from stormroute.maps.directions import Direction, direction_of
from stormroute.maps.junctions import cutting
from stormroute.maps.junctions.meeting import Meeting
from stormroute.maps.lines import LeftOut, Line, Point, Road, StreetMap
from stormroute.maps.rules import speeds
from stormroute.maps.rules.passage import Passage
from stormroute.maps.spreading import Spread
from stormroute.maps.wanted import Wanted


class RoadBuilder:
    def __init__(
        self,
        street_map: StreetMap,
        choices: Choices,
        source: object,
        wanted: Wanted | None = None,
        kg_per_metre: Callable[[Line], float] | None = None,
    ) -> None:
        """The last two say which streets are treated, and with how much, in place of the flags."""
        self._kg_per_metre = kg_per_metre or self._flags_kg_per_metre
        self._map, self._choices, self._source = street_map, choices, source
        self.wanted = wanted or Wanted(street_map, choices, source)
        self.passage = Passage(street_map, choices.truck, in_winter=not choices.frequency)
        self._spread = Spread(choices.spread_width)

    def roads(self) -> list[Road]:
        """Adds what it passes over to the map's `left_out`."""
        lines = list(filter(self._is_road, self._map.lines))
        limits.STREETS.enforce(len(lines), self._source)
        lines = Meeting(self._map, self._choices, self._source).of(lines)
        self.passage.report(lines)
        lines = self.passage.cut_at_barriers(lines)
        pieces = list(self._light_enough(list(cutting.between_junctions(lines))))
        names = self._names(pieces)
        return [self._road(names[piece], piece) for piece in pieces]

    def _names(self, pieces: Sequence[Line]) -> dict[Line, str]:
        """A piece that begins at an added node comes last, so that it renumbers no other."""
        siblings, seen, names = Counter(piece.id for piece in pieces), Counter[str](), {}
        added = self._map.added_nodes
        late = {b for a, b in pairwise(pieces) if a.id == b.id and {a.target, b.origin} <= added}
        for piece in sorted(pieces, key=late.__contains__):
            seen[piece.id] += 1
            names[piece] = piece.id if siblings[piece.id] == 1 else f"{piece.id}_{seen[piece.id]}"
        return names

    def _is_road(self, line: Line) -> bool:
        asked_for = self.wanted.names_class_of(line)
        reason = self.passage.exclusion(line, asked_for=asked_for)
        if reason := reason or self.wanted.removal(line):
            self._map.left_out.append(LeftOut(line, reason, drivable=False))
        return reason is None

    def _flags_kg_per_metre(self, line: Line) -> float:
        if self._choices.frequency:
            return periodic.weekly_waste(self._choices)
        return (self._choices.salt or gritting.SALT) * self._spread.width(line.facts) / 1000

    def _light_enough(self, lines: Sequence[Line]) -> Iterator[Line]:
        capacity = self._choices.capacity or gritting.CAPACITY
        loads = [
            self.wanted.treats(line) * line.length * self._kg_per_metre(line) for line in lines
        ]
        parts = [max(math.ceil(load / capacity), 1) for load in loads]
        limits.STREETS.enforce(sum(parts), self._source)
        taken = {node for line in lines for node in line.nodes.values()}
        names = (name for number in count(1) if (name := f"split{number}") not in taken)
        for line, share in zip(lines, parts, strict=True):
            yield from (
                cutting.in_parts(line, list(islice(names, share - 1))) if share > 1 else [line]
            )
        if heavy := sum(share > 1 for share in parts):
            self._map.assumed.append(f"streets split because no truck holds their load: {heavy:,}")

    def _road(self, name: str, line: Line) -> Road:
        direction = Direction.BOTH if line.both_ways else direction_of(line.tags)
        if direction is Direction.AGAINST:
            line = line.part(line.points[::-1], (line.target, line.origin), line.stated_length)
        length, speed = line.length, speeds.speed(line.tags, direction.value)
        service = None
        if self.wanted.treats(line):
            factor = self.wanted.late_factor(line)
            service = Service(
                demand=min(
                    round(length * self._kg_per_metre(line), 2), self._choices.capacity or math.inf
                ),
                time=seconds(length, gritting.GRITTING_SPEED)
                if speed > gritting.GRITTING_SPEED
                else None,
                late=None if factor is None else round(factor * gritting.TIMING.late, 6),
            )
        street = Street(
            name,
            line.origin,
            line.target,
            seconds(length, speed),
            two_way=direction is Direction.BOTH,
            name=line.facts.name,
            service=service,
            road_class=tags.road_class(line.tags),
            shape=tuple(map(rounded, line.points[1:-1])),
            length=round(length, 1),
            source_id=line.facts.source_id,
            lanes=line.facts.lanes,
            width=line.facts.width,
        )
        return Road(street, line)


def rounded(point: Point) -> Point:
    """To a tenth of a metre, several times as fast as `round` with digits."""
    return round(point[0] * 10) / 10, round(point[1] * 10) / 10


def seconds(metres: float, kmh: float) -> float:
    return max(round(metres * 3.6 / kmh, 1), 0.1)
