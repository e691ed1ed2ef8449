"""The movements that a map's restrictions ban, in terms of the streets cut from its ways."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.model import Pass
from solver.roads.graph import passes
from stormroute.maps.lines import Restriction, Road

Movement = tuple[Pass, ...]
"""Two or more streets, driven one straight after the other."""

_UNDRIVABLE = "on ways that cannot be driven through its node"
_AMBIGUOUS = "ambiguous, since a way runs on past its node"
_MOST_STEPS = 1000  # In following one restriction through its ways.


class Junctions:
    """The ways into and out of each node."""

    def __init__(self, roads: Sequence[Road]) -> None:
        self.roads = {road.street.id: road for road in roads}
        self.arriving: dict[str, list[Pass]] = defaultdict(list)
        self.leaving: dict[str, list[Pass]] = defaultdict(list)
        self.along: dict[str, list[Pass]] = defaultdict(list)  # by the id of the line
        for street, line in roads:
            for way in passes(street):
                self.arriving[street.other_end(way.origin)].append(way)
                self.leaving[way.origin].append(way)
                self.along[line.id].append(way)

    def end(self, way: Pass) -> str:
        return self.roads[way.street].street.other_end(way.origin)

    def line(self, way: Pass) -> str:
        return self.roads[way.street].line.id


def banned_movements(restriction: Restriction, junctions: Junctions) -> list[Movement] | str:
    """What a restriction bans, or why it cannot be used."""
    into, node, out, only, through = restriction
    if not all(line in junctions.along for line in (into, *through, out)):
        return "on a way that is missing or is no public road"
    starts: list[Movement]
    if through:
        starts = list(_routes(restriction, junctions))
    else:
        starts = [(way,) for way in junctions.arriving[node] if junctions.line(way) == into]
    if not starts:
        return "through ways that do not lead from one to the next" if through else _UNDRIVABLE
    start = starts[0]
    choices = junctions.leaving[junctions.end(start[-1])]
    exits = [way for way in choices if junctions.line(way) == out]
    if not exits:
        return _UNDRIVABLE
    if len(starts) > 1 or (len(exits) > 1 and not only):
        return _AMBIGUOUS
    if not only:
        return [(*start, exits[0])]
    return [
        (*start[:step], way)
        for step, allowed in enumerate([*([way] for way in start[1:]), exits], 1)
        for way in junctions.leaving[junctions.end(start[step - 1])]
        if way not in allowed
    ]


def _routes(restriction: Restriction, junctions: Junctions) -> Iterator[Movement]:
    """Each way from the end of `into` along all the ways `through`, in any order, to `out`."""
    through = set(restriction.through)
    routes: list[Movement] = [(way,) for way in junctions.along[restriction.into]]
    for _ in range(_MOST_STEPS + len(routes)):
        if not routes:
            return
        route = routes.pop()
        choices = junctions.leaving[junctions.end(route[-1])]
        leads_out = any(junctions.line(way) == restriction.out for way in choices)
        if leads_out and through == set(map(junctions.line, route[1:])):
            yield route
            continue
        driven = {way.street for way in route}
        routes += [
            (*route, way)
            for way in choices
            if junctions.line(way) in through and way.street not in driven
        ]
