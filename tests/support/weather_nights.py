"""Tiny random nights of real weather, as the dicts of scenario files.

Places and times are mostly round, so points tie for a street, shares of members equal `chance`,
and forecasts, onsets and incidents fall on the same instant. A single truck can reach every street.
"""

import json
import math
from itertools import pairwise
from random import Random

FEATURES = ("waiting", "refills", "limited", "types", "priorities", "rounds", "passes", "windows")
"""Each is drawn unless it is given, as is `incidents`. `windows` are streets' own, and curves."""


def weather_night(seed, *, actual=True, members=None, forecasts=None, chance=None, **features):
    """A scenario. Pass any of `FEATURES`, or `incidents`, as True or False to settle it.

    `members` and `forecasts` are how many. A seed's weather does not depend on the features.
    """
    draw = Random(seed)
    drawn = {name: draw.random() < 0.35 for name in (*FEATURES, "incidents")}
    assert features.keys() <= drawn.keys(), features
    has = {name for name, on in (drawn | features).items() if on}
    nodes = [
        {"id": f"n{index}", "x": 2 * draw.randint(0, 4), "y": 2 * draw.randint(0, 4)}
        for index in range(draw.randint(3, 6))
    ]
    names = [node["id"] for node in nodes]
    streets = _streets(draw, names, has)
    window, compute = draw.choice([(0, 0), (0, 0), (5, 0), (5, 5), (5, 12), (10, 2.5)])
    night = {"format": 2, "kind": "gritting", "name": f"weather-{seed}", "nodes": nodes}
    night["timing"] = {
        "half_window": draw.choice([0, 2, 5]),
        "early": 1,
        "late": draw.randint(1, 3),
    }
    night |= {"streets": streets, "decision": {"window": window, "compute": compute}}
    if has & {"priorities", "rounds"}:
        night["priorities"] = _priorities(draw, streets, "rounds" in has)
    night["fleet"] = _fleet(draw, names, streets, has)
    if "incidents" in has:
        night["incidents"] = _incidents(draw, streets, "big-1" if "types" in has else "v1")
    night["weather"] = weather = _weather(Random(f"weather {seed}"), members, forecasts)
    if chance is not None:
        weather["chance"] = chance
    if not actual:
        del weather["actual"]
    return night


def plain_night(seed, **options):
    """A night with none of the features but those that are asked for."""
    return weather_night(seed, **dict.fromkeys((*FEATURES, "incidents"), False) | options)


def saved(night, folder):
    (path := folder / f"{night['name']}.json").write_text(json.dumps(night))
    return path


def _weather(draw, members, forecasts):
    points = [[draw.randint(0, 8), draw.randint(0, 8)] for _ in range(draw.randint(1, 4))]
    usual = [(5 * draw.randint(-1, 16), draw.choice([0, 0.3, 0.6, 0.9, 1, 1])) for _ in points]

    def member():
        return [
            onset + draw.choice([0, 0, -10, -5, 2.5, 5, 20]) if draw.random() < odds else None
            for onset, odds in usual
        ]

    came, chance = member(), draw.choice([None, None, None, 0, 0.2, 0.5, 0.6, 1])
    times = [0, *sorted(draw.sample(range(5, 100, 5), (forecasts or draw.randint(1, 4)) - 1))]
    issues = [
        {"time": time, "members": [member() for _ in range(members or draw.randint(1, 5))]}
        for time in times
    ]
    weather = {"points": points, "forecasts": issues, "actual": came}
    return weather if chance is None else weather | {"chance": chance}


def _streets(draw, nodes, has):
    """A ring, and some chords, parallel streets and loops."""
    chords = [(draw.choice(nodes), draw.choice(nodes)) for _ in range(draw.randint(0, 3))]
    streets = []
    for index, (origin, target) in enumerate([*pairwise([*nodes, nodes[0]]), *chords]):
        street = {"id": f"s{index}", "from": origin, "to": target, "time": draw.randint(1, 6)}
        street["two_way"] = draw.random() < 0.7
        if index == 0 or draw.random() < 0.75:
            street["service"] = _service(draw, street["two_way"], has)
        streets.append(street)
    return streets


def _service(draw, two_way, has):
    service, opens = {"demand": draw.randint(1, 3)}, 5 * draw.randint(1, 12)
    if "passes" in has:
        service["passes"] = draw.choice([1, 2, [1, 1] if two_way else [1, 0]])
    if "windows" in has:
        curve = [[0, 9], [opens, 1], [opens + 20, 6]]
        service |= draw.choice([{}, {"late": 5}, {"window": [opens, opens + 5]}, {"curve": curve}])
    return service


def _priorities(draw, streets, rounds):
    main = {"id": "main", "before": draw.randint(0, 10), "after": draw.randint(0, 5), "late": 4}
    main |= {"rounds": 2, "every": draw.choice([10, 30])} if rounds else {}
    for street in streets:
        if "service" in street and (name := draw.choice(["main", "side", None])):
            street["service"]["priority"] = name
    return [main, {"id": "side", "after": draw.randint(5, 30), "early": 0.5}]


def _fleet(draw, nodes, streets, has):
    """A limited fleet holds enough for every street, with little to spare."""
    capacity = draw.choice([4, 6, 12])
    fleet = {"depot": nodes[0], "capacity": capacity, "fixed_cost": draw.choice([0, 10, 40])}
    fleet["waiting"] = "waiting" in has
    if "refills" in has:
        fleet["refill"] = {"nodes": [draw.choice(nodes[:2])], "time": draw.choice([0, 3])}
    salt = 0
    for service in (street["service"] for street in streets if "service" in street):
        rounds = 2 if "rounds" in has and service.get("priority") == "main" else 1
        salt += service["demand"] * rounds * (2 if service.get("passes") in (2, [1, 1]) else 1)
    enough = draw.randint(1, 2) if "refills" in has else math.ceil(salt / (capacity - 2))
    count = {"vehicles": enough} if "limited" in has else {}
    if "types" not in has:
        return fleet | count
    small = {"id": "small", "capacity": 3, "cost_factor": 0.5, "slowness": 2, "depot": nodes[-1]}
    return fleet | {"types": [{"id": "big"} | count, small | {"vehicles": 1}]}


def _incidents(draw, streets, vehicle):
    time = 5 * draw.randint(0, 14)
    closure = {"kind": "closure", "time": time, "street": draw.choice(streets)["id"]}
    closure |= draw.choice([{}, {"until": time + 5 * draw.randint(1, 10)}])
    breakdown = {"kind": "breakdown", "time": 5 * draw.randint(0, 14), "vehicle": vehicle}
    return draw.choice([[closure], [breakdown], [closure, breakdown]])
