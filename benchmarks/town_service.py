"""Turn an imported town into a road service that has a bad night."""

import json
from pathlib import Path

import stormroute
from solver.roads.graph import Place, RoadGraph, passes

_NARROW = 20  # One in so many of the shorter streets is barred to the large trucks.
_BREAKS_AT, _CLOSED = 1_500, (900, 2_400)


def write(town_path: Path, path: Path) -> int:
    """Three depots, three types, and each side of the longest third of the streets.

    A truck breaks down and a street closes for a while. Returns the number of passes.
    """
    town, scenario = stormroute.read(town_path), json.loads(town_path.read_text())
    roads, depot, load = (
        RoadGraph(town.streets, town.forbidden_turns),
        town.fleet.depot,
        town.fleet.capacity,
    )
    usable = set(roads.approaches(Place(depot))) & set(roads.returns(depot))
    long = sorted(street.time for street in town.streets)[len(town.streets) * 2 // 3]
    count = 0
    for index, (street, keys) in enumerate(zip(town.streets, scenario["streets"], strict=True)):
        both_sides = street.time > long and len(usable.intersection(passes(street))) == 2
        if street.service and both_sides:
            keys["service"] |= {"passes": [1, 1], "demand": street.service.demand / 2}
        elif street.time <= long and index % _NARROW == 0:
            keys["barred"] = ["large"]
        count += bool(street.service) * (1 + both_sides)
    linked = {way.origin for way in usable}
    by_x = [node.id for node in sorted(town.nodes, key=lambda n: n.x or 0) if node.id in linked]
    west, east = by_x[len(by_x) // 10], by_x[-len(by_x) // 10]
    scenario["fleet"]["types"] = [
        {"id": "large", "vehicles": 3, "capacity": 1.5 * load, "cost_factor": 1.1},
        {"id": "medium", "vehicles": 5, "depot": west},
        {"id": "small", "vehicles": 5, "depot": east, "capacity": 0.6 * load, "slowness": 1.1}
        | {"cost_factor": 0.9, "fixed_cost": 0.7 * town.fleet.fixed_cost},
    ]
    closed = town.streets[len(town.streets) // 5].id
    scenario["incidents"] = [
        {"kind": "breakdown", "time": _BREAKS_AT, "vehicle": "medium-1"},
        {"kind": "closure", "time": _CLOSED[0], "until": _CLOSED[1], "street": closed},
    ]
    path.write_text(json.dumps(scenario | {"format": 2}))
    return count
