"""Which vehicle drives each route."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from statistics import fmean

from agents.addresses import is_vehicle, type_of, vehicle_id
from solver.model import REFILL, ROUNDING
from stormroute.maps.columns.headers import squashed
from stormroute.outputs.replay.geometry import node_names
from stormroute.scenario import Scenario
from stormroute.scoring.links import Links
from stormroute.scoring.model import Itinerary


def vehicles_for(
    routes: Sequence[Itinerary], scenario: Scenario, links: Mapping[str, Links]
) -> dict[str, Itinerary]:
    """Each route by its vehicle. A route that is named after a vehicle gets that one."""
    types = _types(routes, scenario, links)
    own = {r.name for r, kind in zip(routes, types, strict=True) if _names(r.name, kind, links)}
    given: dict[str, Itinerary] = {}
    for route, kind in zip(routes, types, strict=True):
        names = (vehicle_id(number, kind) for number in count(1))
        free = (name for name in names if name not in own and name not in given)
        given[route.name if route.name in own else next(free)] = route
    return given


def type_named(text: str, types: Collection[str]) -> str | None:
    """The type that some text names, by itself or as in "big-2" or "Big 2"."""
    if exact := [each for each in (text, type_of(text) * is_vehicle(text)) if each in types]:
        return exact[0]
    spellings = {squashed(kind): kind for kind in types if squashed(kind)}
    return spellings.get(word := squashed(text)) or spellings.get(word.rstrip("0123456789"))


def _names(name: str, kind: str, links: Mapping[str, Links]) -> bool:
    """Whether a name is that of one of a type's vehicles."""
    number = re.search(r"[1-9][0-9]{0,8}$", name)
    if not number or name != vehicle_id(int(number[0]), kind):
        return False
    return int(number[0]) <= (links[kind].fleet.vehicles or math.inf)


def _types(
    routes: Sequence[Itinerary], scenario: Scenario, links: Mapping[str, Links]
) -> list[str]:
    """The routes with the least choice, and then with the most to lose, choose first."""
    if not scenario.fleet.types:
        return [""] * len(routes)
    ranked = [
        sorted((_misfit(route, links[kind]), kind) for kind in _candidates(route, scenario))
        for route in routes
    ]

    def urgency(number: int) -> tuple[float, ...]:
        (best, _), *others = ranked[number]
        pairs = zip(best, others[0][0], strict=True) if others else ()
        return (len(others) > 0, *(first - second for first, second in pairs))

    chosen, used = {}, Counter[str]()
    for number in sorted(range(len(routes)), key=urgency):
        kinds = [kind for _, kind in ranked[number]]
        spare = (k for k in kinds if used[k] < (links[k].fleet.vehicles or math.inf))
        chosen[number] = next(spare, kinds[0])
        used[chosen[number]] += 1
    return [chosen[number] for number in range(len(routes))]


def _candidates(route: Itinerary, scenario: Scenario) -> list[str]:
    """The types that a route's columns and its name leave open."""
    fleets = scenario.fleet.by_type()
    if route.type is not None:
        return [route.type]
    if named := type_named(route.name, fleets):
        return [named]
    return (types_at(route.depot, scenario) if route.depot else []) or list(fleets)


def depot_names(scenario: Scenario) -> dict[str, str]:
    """What each type's depot is called, by the type."""
    names = node_names(scenario)
    return {kind: names.get(own.depot, own.depot) for kind, own in scenario.fleet.by_type().items()}


def types_at(depot: str, scenario: Scenario) -> list[str]:
    """By the depot's id or name. Places that share a junction have their names joined by " / "."""
    fleets = scenario.fleet.by_type()
    return [
        kind
        for kind, name in depot_names(scenario).items()
        if squashed(depot) in map(squashed, (fleets[kind].depot, name, *name.split(" / ")))
    ]


def _misfit(route: Itinerary, links: Links) -> tuple[float, ...]:
    """How badly a type suits: streets closed to it, too little salt, and then the way out."""
    ways = [way for way in route.ways() if way.street != REFILL]
    closed = sum(not links.roads.ways(w.street) or w.origin not in links.reach for w in ways)
    treated = (way for step in route.steps if step.treats is not False for way in step.options[0])
    streets = (links.roads.streets[way.street] for way in treated if way.street != REFILL)
    salt = math.fsum(street.service.demand for street in streets if street.service)
    short = not (links.fleet.refill or route.traced) and salt > links.fleet.capacity + ROUNDING
    ends = ways if route.zone else ways[:1] + ways[-1:]
    far = fmean(links.reach.get(way.origin, 0.0) for way in ends) if ends else 0.0
    return closed, short, far
