"""Which priority each street has, and the passes and the salt that follow from it."""

import math
from collections import defaultdict
from collections.abc import Sequence

from stormroute.errors import InputError
from stormroute.formats.error_text import offered, warn
from stormroute.maps.choices import Choices
from stormroute.maps.directions import Direction, direction_of
from stormroute.maps.lines import CLASS, Line, StreetMap, spelling
from stormroute.maps.selection import Selection, selection
from stormroute.maps.service.model import Rank, RoadService, Spreading
from stormroute.maps.spreading import LANE_WIDTH
from stormroute.maps.tags import CLASS_SPEEDS
from stormroute.maps.wanted import Wanted, any_picks

_FEW_VALUES = 12  # A column with more is not listed as one to choose by.
_MOST_COLUMNS = 10


class Treatment(Wanted):
    """The flags' selections, and those of the priorities, of which the first to match wins."""

    def __init__(
        self, service: RoadService, street_map: StreetMap, choices: Choices, source: object
    ) -> None:
        super().__init__(street_map, choices, source)
        self._service, self._lines = service, street_map.lines
        self._faults: list[str] = []
        self._picks = [
            (
                rank,
                self._selections(f"{rank.key}.streets", rank.streets),
                self._selections(f"{rank.key}.except", rank.excepted),
            )
            for rank in service.ranks[:-1]
        ]
        self._known: dict[Line, Rank | None] = {}
        for fault in self._faults:
            warn(service.source, fault)
        if self._faults and (columns := _columns(self._lines)):
            warn(
                service.source, f'to choose by a column, write "COLUMN=A,B". The map has {columns}.'
            )

    def _selections(self, key: str, texts: Sequence[str]) -> list[Selection]:
        found, source = [], self._service.source
        if len(texts) > 1 and not any("=" in text for text in texts):
            texts = [",".join(texts)]
        for text in texts:
            try:
                found.append(selection(key, text, self._lines, source, CLASS_SPEEDS.keys()))
            except InputError as error:
                self._faults.append(str(error).removeprefix(f"{source}: "))
        return found

    def rank(self, line: Line) -> Rank | None:
        """None if it is in no priority, and such streets are not treated."""
        if line not in self._known:
            last = self._service.ranks[-1] if self._service.treats_others else None
            picking = (
                rank
                for rank, wanted, excepted in self._picks
                if any_picks(wanted, line) and not any_picks(excepted, line)
            )
            self._known[line] = next(picking, last)
        return self._known[line]

    def names_class_of(self, line: Line) -> bool:
        by_class = (each for _, wanted, _ in self._picks for each in wanted if each.key is None)
        return super().names_class_of(line) or any_picks(by_class, line)

    def treats(self, line: Line) -> bool:
        return super().treats(line) and self.rank(line) is not None

    def kg_per_metre(self, line: Line) -> float:
        """On one pass."""
        if (rank := self.rank(line)) is None:
            return 0.0
        spreading = rank.spreading
        two_way = line.both_ways or direction_of(line.tags) is Direction.BOTH
        whole = line.facts.width or LANE_WIDTH * _lanes(line, two_way=two_way)
        width = spreading.width or whole / sum(passes(line, spreading, two_way=two_way))
        return spreading.rate * width / 1000


def passes(line: Line, spreading: Spreading, *, two_way: bool) -> tuple[int, ...]:
    """One number for passes in any direction, or those along and against."""
    lanes = _lanes(line, two_way=two_way)
    sides = (lanes - lanes // 2, lanes // 2) if two_way and spreading.each_side else (lanes,)
    return tuple(math.ceil(side / (spreading.lanes_per_pass or side)) for side in sides if side)


def _lanes(line: Line, *, two_way: bool) -> int:
    return line.facts.lanes or 1 + two_way


def _columns(lines: Sequence[Line]) -> str:
    """The columns that have few values, with those values."""
    values, filled = defaultdict[str, set[str]](set), defaultdict[str, int](int)
    for line in lines:
        for key, value in line.tags.items():
            values[key].add(value)
            filled[key] += 1
    few = [key for key in values if key != CLASS and 1 < len(values[key]) <= _FEW_VALUES]
    listed = sorted(few, key=lambda key: -filled[key])[:_MOST_COLUMNS]
    parts = [f"{spelling(key)} {offered(values[key])}" for key in listed]
    if others := sorted(spelling(key) for key in values.keys() - {CLASS, *listed}):
        parts.append(f"{'and ' * bool(parts)}the columns {', '.join(others[: 4 * _MOST_COLUMNS])}")
    return "; ".join(parts)
