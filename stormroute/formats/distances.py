"""Driving times in plain Python, for work that must not wait for the solver to load."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping

from solver.model import Street
from stormroute.formats.turns import ways

Exits = Mapping[str, list[tuple[str, float]]]


def exits_of(drives: Iterable[tuple[str, str, float]]) -> Exits:
    """Groups drives, each an origin, a target and a time, by their origin."""
    exits = defaultdict(list)
    for origin, target, time in drives:
        exits[origin].append((target, time))
    return exits


def either_way(streets: Iterable[Street]) -> Exits:
    """The exits if no street were one-way."""
    return exits_of(
        drive
        for street in streets
        for drive in (
            (street.origin, street.target, street.time),
            (street.target, street.origin, street.time),
        )
    )


def fastest(exits: Exits, start: str) -> dict[str, float]:
    """The least time from `start` to each node that it can reach."""
    times: dict[str, float] = {}
    queue = [(0.0, start)]
    while queue:
        time, node = heapq.heappop(queue)
        if node not in times:
            times[node] = time
            for target, step in exits.get(node, ()):
                if target not in times:
                    heapq.heappush(queue, (time + step, target))
    return times


def round_trips(streets: Iterable[Street], depot: str) -> tuple[dict[str, float], dict[str, float]]:
    """The least time from the depot to each node, and back, where there is a way."""
    drives = [(way.origin, way.target, street.time) for street in streets for way in ways(street)]
    backwards = ((target, origin, time) for origin, target, time in drives)
    return fastest(exits_of(drives), depot), fastest(exits_of(backwards), depot)
