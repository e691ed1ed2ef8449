"""Floods after Dubois and others (2022), who drew on the flood of Luchon in 2013."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from agents.rescue import Delay, Request
from solver.rescue.model import RescueFleet, Unit
from solver.roads.graph import RoadGraph
from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import warn
from stormroute.formats.reading import parse_scenario
from stormroute.formats.schema import rebuilt
from stormroute.kinds.checks import check_range, check_seed, refuse_faults
from stormroute.kinds.rescue.checks import faults
from stormroute.kinds.rescue.generate import spreads, zones
from stormroute.scenario import RescueScenario

_HOUR = 3600
_PRIORITIES = ((4, 6), (3, 12), (2, 24), (1, 24))  # Each one's weight, and hours to its deadline.
_SERVICE_SECONDS = (300, 2100)  # The least and the most, as in the other pairs.
_DELAY_PERIOD, _DELAY_CHANCE = 600, 0.15  # For each node, in each period of so many seconds.
_TRAVEL_DELAY, _DELAY_PER_PERSON = (60, 900), (10, 120)
_MOST_HOURS = 48


class Category(NamedTuple):
    """The group sizes are the paper's table 2. It gives no names, shares or fleet."""

    name: str
    share: float
    sizes: tuple[int, int, int, int]
    """A truncated normal law: its mean, deviation, least and most."""
    units: int
    capacity: int
    slowness: float


CATEGORIES = (
    Category("bus", 0.15, (45, 35, 10, 120), 1, 120, 1.0),
    Category("truck", 0.30, (3, 2, 1, 8), 1, 12, 1.0),
    Category("boat", 0.40, (3, 2, 1, 6), 2, 10, 1.5),
    Category("helicopter", 0.15, (1, 0, 1, 1), 1, 6, 0.25),
    Category("barge", 0.0, (30, 0, 30, 30), 1, 30, 2.0),
)


def flood(
    seed: int,
    *,
    requests: int = 60,
    initial: int | None = None,
    hours: float = 4.0,
    dynamism: float | None = None,
    qdi: float | None = None,
    fleets: int = 1,
    on: str | os.PathLike[str] | None = None,
) -> RescueScenario:
    """`dynamism` and `qdi` are from 0 to 100. `on` is a scenario whose map and depot to use."""
    check_seed(seed)
    initial = requests // 4 if initial is None else initial
    check_range("requests", requests, 1, limits.REQUESTS.most)
    check_range("initial", initial, 0, requests)
    check_range("hours", hours, 0.1, _MOST_HOURS)
    check_range("dynamism", dynamism, 0, 100)
    check_range("qdi", qdi, 0, 100)
    check_range("fleets", fleets, 1, limits.UNITS.most // sum(each.units for each in CATEGORIES))

    def stream(purpose: str) -> Random:
        """One for each, so that changing the dynamism or the QDI changes nothing else."""
        return Random(f"{seed} {purpose}")

    town = _zoned(stream("town")) if on is None else _mapped(on)
    sites = _sites(town, on)
    polygon = zones.flooded_polygon(stream("flood"), list(sites.values()))
    wet = [name for name, point in sites.items() if zones.inside(polygon, point)]
    random, horizon = stream("requests"), round(hours * _HOUR)
    random.shuffle(wet)
    kinds = _categories(random, requests)
    people = spreads.groups(stream("people"), [_size(random, *kind.sizes) for kind in kinds], qdi)
    times = [0] * initial + spreads.releases(stream("calls"), requests - initial, horizon, dynamism)
    calls = []
    for index, (kind, group, time) in enumerate(zip(kinds, people, times, strict=True)):
        weight, hours_allowed = random.choice(_PRIORITIES)
        terms = (time, time + hours_allowed * _HOUR, group, weight, kind.name)
        calls.append(
            Request(
                f"r{index + 1}", wet[index % len(wet)], *terms, random.randint(*_SERVICE_SECONDS)
            )
        )
    units = tuple(
        Unit(f"{kind.name}-{number + 1}", kind.name, kind.capacity, kind.slowness)
        for kind in CATEGORIES
        for number in range(kind.units * fleets)
    )
    scenario = replace(
        town,
        name=f"{town.name}-{seed}",
        fleet=replace(town.fleet, units=units),
        requests=tuple(calls),
        delays=tuple(_delays(stream("delays"), wet[:requests], horizon)),
        horizon=horizon,
        flooded=polygon,
    )
    refuse_faults(rebuilt(scenario, scenario.name), scenario.name, faults)
    return scenario


def _zoned(random: Random) -> RescueScenario:
    nodes, streets = zones.zoned_town(random)
    fleet = RescueFleet(zones.DEPOT, ())
    return RescueScenario(name="flood", nodes=nodes, streets=streets, fleet=fleet, requests=())


def _mapped(path: str | os.PathLike[str]) -> RescueScenario:
    town = parse_scenario(Path(path))
    refuse_faults(town, path)
    if getattr(town, "forbidden_turns", ()):
        warn(path, "its forbidden turns are left out, because rescue units may take any turn.")
    # In quarter seconds, whose sums are exact: rounding then never decides if a delay applies.
    streets = tuple(
        replace(s, time=round(4 * s.time * town.seconds_per_unit) / 4, cost=None, service=None)
        for s in town.streets
    )
    return RescueScenario(
        name=f"{town.name}-flood",
        nodes=town.nodes,
        streets=streets,
        fleet=RescueFleet(town.fleet.depot, ()),
        requests=(),
        crs=town.crs,
        credit=town.credit,
    )


def _sites(town: RescueScenario, source: object) -> dict[str, zones.Point]:
    """The nodes from which a call can come."""
    outward, homeward = RoadGraph(town.streets).linked(town.fleet.depot)
    served = (outward & homeward) - {town.fleet.depot}
    sites = {
        node.id: (node.x, node.y)
        for node in town.nodes
        if node.id in served and node.x is not None and node.y is not None
    }
    if not sites:
        raise InputError(
            f"{source}: a flood needs nodes with x and y that have roads to and from the depot."
        )
    return sites


def _categories(random: Random, count: int) -> list[Category]:
    """In proportion to their shares, but for one request of the last."""
    *common, single = CATEGORIES
    slots = [kind for kind in common for _ in range(round(100 * kind.share))]
    kinds = [slots[index * len(slots) // (count - 1)] for index in range(count - 1)] + [single]
    random.shuffle(kinds)
    return kinds


def _size(random: Random, mean: int, deviation: int, least: int, most: int) -> int:
    while not least <= (size := round(random.normalvariate(mean, deviation))) <= most:
        pass
    return size


def _delays(random: Random, nodes: Iterable[str], horizon: int) -> Iterator[Delay]:
    for node in nodes:
        for since in range(0, horizon, _DELAY_PERIOD):
            if (draw := random.random()) < _DELAY_CHANCE / 2:
                yield Delay(
                    node, since, since + _DELAY_PERIOD, travel=random.randint(*_TRAVEL_DELAY)
                )
            elif draw < _DELAY_CHANCE:
                yield Delay(
                    node,
                    since,
                    since + _DELAY_PERIOD,
                    per_person=random.randint(*_DELAY_PER_PERSON),
                )
