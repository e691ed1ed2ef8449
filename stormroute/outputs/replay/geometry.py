"""Where a scenario's nodes and streets lie, whether or not it says so."""

import math
from collections import defaultdict, deque
from collections.abc import Container, Sequence
from typing import TypeVar

from stormroute.geometry import METRES_PER_DEGREE, length_of
from stormroute.outputs.replay.model import Link, Point, Road, Town
from stormroute.scenario import AnyScenario

Key = TypeVar("Key")
_GAP = 0.2  # Between networks that are laid out apart, as a share of how far one is moved.


def town_map(scenario: AnyScenario, depots: Sequence[str] = ()) -> tuple[Town, dict[str, Point]]:
    """The town, whose roads are in the order of the streets, and the place of each node.

    `depots` is for a fleet that has several.
    """
    depots = depots or (scenario.fleet.depot,)
    given = {n.id: (n.x, n.y) for n in scenario.nodes if n.x is not None and n.y is not None}
    earth = {
        n.id: (n.lon, n.lat) for n in scenario.nodes if n.lon is not None and n.lat is not None
    }
    known = dict(given) or projected(earth) or _laid_out(scenario, depots)
    places = _filled(known, scenario, depots)
    roads = tuple(
        Road(
            street.id,
            street.name or "",
            (places[street.origin], *(street.shape if given else ()), places[street.target]),
        )
        for street in scenario.streets
    )
    crs = scenario.crs if given else None
    lon_lat = () if crs else tuple((places[n], at) for n, at in earth.items() if n in places)
    metres = in_metres(crs) if given else bool(earth)
    links, names = _links(scenario, given or earth), tuple(node_names(scenario).items())
    town = Town(roads, not (given or earth), crs, lon_lat, scenario.credit, metres, links, names)
    return town, places


def _links(scenario: AnyScenario, placed: Container[str]) -> tuple[Link, ...]:
    metres = street_metres(scenario)
    return tuple(
        Link(
            street.origin,
            street.target,
            street.two_way,
            metres.get(street.id),
            slip_road=(street.road_class or "").endswith("_link"),
            placed=street.origin in placed and street.target in placed,
        )
        for street in scenario.streets
    )


def node_names(scenario: AnyScenario) -> dict[str, str]:
    """By id, for the nodes that have one."""
    return {node.id: node.name for node in scenario.nodes if node.name}


def projected(earth: dict[Key, Point]) -> dict[Key, Point]:
    """Longitudes and latitudes as metres east and north of the first."""
    lon0, lat0 = next(iter(earth.values()), (0.0, 0.0))
    east = METRES_PER_DEGREE * math.cos(math.radians(lat0))
    return {
        node: (((lon - lon0 + 180) % 360 - 180) * east, (lat - lat0) * METRES_PER_DEGREE)
        for node, (lon, lat) in earth.items()
    }


def _laid_out(scenario: AnyScenario, depots: Sequence[str]) -> dict[str, Point]:
    """Depots that no road joins have their networks set side by side."""
    # These load numpy.
    from solver.roads.graph import RoadGraph
    from stormroute.formats.coordinates import laid_out

    roads = RoadGraph.either_way(scenario.streets)
    places: dict[str, Point] = {}
    reached: set[str] = set()
    for depot in (depot for depot in depots if depot not in reached):
        own = {node.id: (node.x or 0.0, node.y or 0.0) for node in laid_out(scenario, depot)}
        network = roads.times_from(depot)
        if reached:
            west, east = min(own[n][0] for n in network), max(places[n][0] for n in reached)
            shift = (east - west) * (1 + _GAP)
            own = {node: (own[node][0] + shift, own[node][1]) for node in network}
        places |= own
        reached.update(network)
    return places


def _filled(
    places: dict[str, Point], scenario: AnyScenario, depots: Sequence[str]
) -> dict[str, Point]:
    """A place for every node. One that has none goes among its neighbours."""
    neighbours = defaultdict(list)
    for street in scenario.streets:
        neighbours[street.origin].append(street.target)
        neighbours[street.target].append(street.origin)
    queue = deque(places)
    while queue:
        for node in neighbours[queue.popleft()]:
            if node not in places:
                xs, ys = zip(*(places[n] for n in neighbours[node] if n in places), strict=True)
                places[node] = (sum(xs) / len(xs), sum(ys) / len(ys))
                queue.append(node)
    anywhere = next(iter(places.values()))
    return dict.fromkeys([*depots, *neighbours], anywhere) | places


def street_metres(scenario: AnyScenario) -> dict[str, float]:
    """Each street's `length`, or else that of its line if the scenario's plane is in metres."""
    metres = {street.id: street.length for street in scenario.streets if street.length is not None}
    if len(metres) < len(scenario.streets) and in_metres(scenario.crs):
        places = {n.id: (n.x, n.y) for n in scenario.nodes if n.x is not None and n.y is not None}
        for street in scenario.streets:
            if street.id not in metres and street.origin in places and street.target in places:
                points = (places[street.origin], *street.shape, places[street.target])
                metres[street.id] = length_of(points)
    return metres


def in_metres(crs: str | None) -> bool:
    """Whether a plane is known to be, as those of `import` are."""
    return "+units=m" in (crs or "").split()
