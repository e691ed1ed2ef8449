"""The random grid towns of Tagmouti, Gendreau and Potvin's dynamic arc routing experiments."""

import math
from collections import deque
from random import Random

from msgspec.structs import replace

from solver.model import Fleet, Service, Street, Timing
from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.kinds.checks import check_range
from stormroute.kinds.gritting.generate.incidents import with_fleet, with_incidents
from stormroute.kinds.gritting.generate.nights import night_length, with_rates, with_weather
from stormroute.kinds.gritting.generate.storms import wandering_storm
from stormroute.scenario import Node, Scenario

_SIDE = 100  # Of the square town.
_STORM_SPEED = 0.2  # The first forecast.
_HALF_WINDOW = 3
_SECONDS_BETWEEN_REPORTS = 300
_FEWEST_NODES = 4
_MOST_NODES = limits.STREETS.most // 4


def grid(
    seed: int = 0,
    nodes: int = 49,
    alpha: float = 0.1,
    *,
    vehicles: int | None = None,
    refill_nodes: int | None = None,
    refill_time: float | None = None,
    breakdowns: int = 0,
    closures: int = 0,
    members: int | None = None,
    issues: int | None = None,
    points: int | None = None,
    night: float | None = None,
    early: float | None = None,
    late: float | None = None,
) -> Scenario:
    """A town of `nodes` junctions, under a storm whose speed changes by up to `alpha` a report.

    The town depends on `seed` and `nodes` alone, so that values of `alpha` can be compared on it.
    `vehicles`, `refill_nodes` or `refill_time` turns refills on, at the depot first. `breakdowns`
    and `closures` say how many incidents to draw. `members`, `issues`, `points` or `night` puts a
    night of frost in place of the storm, as `with_weather` draws it. `early` and `late` are the
    costs of a time unit outside a window.
    """
    check_range("nodes", nodes, _FEWEST_NODES, _MOST_NODES)
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha is {alpha:g}, but must be from 0 to 1.")
    random = Random(f"grid {seed}")
    columns = math.isqrt(nodes - 1) + 1
    cell = _SIDE / columns
    places = [
        (
            round((node % columns + random.random()) * cell, 2),
            round((node // columns + random.random()) * cell, 2),
        )
        for node in range(nodes)
    ]
    arcs = _thinned(_arcs(nodes, columns), random)
    required = set(random.sample(arcs, math.ceil(len(arcs) / 2)))
    streets = tuple(
        Street(
            f"s{number}",
            f"n{a}",
            f"n{b}",
            time=max(round(math.dist(places[a], places[b]), 2), 0.01),
            service=Service(float(random.randint(1, 20))) if (a, b) in required else None,
        )
        for number, (a, b) in enumerate(arcs)
    )
    fleet = Fleet("n0", capacity=float(random.randint(30, 130)))
    # At 30 km/h, over 10 km for the small towns and 2.5 km a column from 100 nodes up.
    seconds_per_unit = 12.0 if nodes < 100 else 3.0 * columns
    interval = _SECONDS_BETWEEN_REPORTS / seconds_per_unit
    town = Scenario(
        name=f"grid{nodes}-a{alpha * 100:02g}-{seed:02}",
        seconds_per_unit=seconds_per_unit,
        nodes=tuple(Node(f"n{node}", x, y) for node, (x, y) in enumerate(places)),
        streets=streets,
        fleet=fleet,
        timing=Timing(half_window=float(_HALF_WINDOW)),
        storm=wandering_storm(random, _STORM_SPEED, alpha, interval, max(x for x, _ in places)),
    )
    town = with_rates(with_fleet(town, seed, vehicles, refill_nodes, refill_time), early, late)
    lasts = _SIDE / _STORM_SPEED
    if (members, issues, points, night) != (None, None, None, None):
        town = replace(town, name=f"grid{nodes}-frost-{seed:02}")
        town = with_weather(town, seed, members, issues, points, night)
        lasts = night or night_length(town)
    return with_incidents(town, seed, breakdowns, closures, lasts)


def _arcs(nodes: int, columns: int) -> list[tuple[int, int]]:
    east = [(node, node + 1) for node in range(nodes - 1) if (node + 1) % columns]
    north = [(node, node + columns) for node in range(nodes - columns)]
    return [*east, *north, *((b, a) for a, b in east + north)]


def _thinned(arcs: list[tuple[int, int]], random: Random) -> list[tuple[int, int]]:
    """The arcs less a tenth of them, with every node still reachable from every other."""
    exits: dict[int, set[int]] = {}
    for a, b in arcs:
        exits.setdefault(a, set()).add(b)
    to_remove = round(len(arcs) / 10)
    for a, b in random.sample(arcs, len(arcs)):
        if not to_remove:
            break
        exits[a].remove(b)
        if _connects(exits, a, b):
            to_remove -= 1
        else:
            exits[a].add(b)
    return [(a, b) for a, b in arcs if b in exits[a]]


def _connects(exits: dict[int, set[int]], start: int, goal: int) -> bool:
    # Breadth first, since the way round is nearly always one block long.
    seen, queue = {start}, deque([start])
    while queue and goal not in seen:
        new = exits[queue.popleft()] - seen
        seen |= new
        queue += new
    return goal in seen
