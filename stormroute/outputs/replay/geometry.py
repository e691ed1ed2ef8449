"""Where a scenario's nodes and streets lie, whether or not it says so."""

import math
from collections import defaultdict, deque

from stormroute.outputs.replay.model import Point, Road, Town
from stormroute.scenario import AnyScenario

_METRES_PER_DEGREE = 111_195


def town_map(scenario: AnyScenario) -> tuple[Town, dict[str, Point]]:
    """The town, whose roads are in the order of the streets, and the place of each node."""
    given = {n.id: (n.x, n.y) for n in scenario.nodes if n.x is not None and n.y is not None}
    earth = {
        n.id: (n.lon, n.lat) for n in scenario.nodes if n.lon is not None and n.lat is not None
    }
    places = _filled(dict(given) or _projected(earth) or _laid_out(scenario), scenario)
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
    return Town(roads, not (given or earth), crs, lon_lat, scenario.credit), places


def _projected(earth: dict[str, Point]) -> dict[str, Point]:
    lon0, lat0 = next(iter(earth.values()), (0.0, 0.0))
    east = _METRES_PER_DEGREE * math.cos(math.radians(lat0))
    return {
        node: (((lon - lon0 + 180) % 360 - 180) * east, (lat - lat0) * _METRES_PER_DEGREE)
        for node, (lon, lat) in earth.items()
    }


def _laid_out(scenario: AnyScenario) -> dict[str, Point]:
    from stormroute.formats.coordinates import laid_out  # It loads numpy.

    return {node.id: (node.x or 0.0, node.y or 0.0) for node in laid_out(scenario)}


def _filled(places: dict[str, Point], scenario: AnyScenario) -> dict[str, Point]:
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
    return dict.fromkeys([scenario.fleet.depot, *neighbours], anywhere) | places
