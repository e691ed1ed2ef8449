"""A small town for `score`, and ways to give it routes.

d --de-> e --ef-- f      Each street is 200 m and takes 10, but de takes 15.
|        |        |      Only de is one-way, and ab, bc, de and ef need salt.
a --ab-- b --bc-- c      The depot is at a.
"""

import json

from stormroute.scoring.choices import Choices
from stormroute.scoring.score import score

PLACES = {name: (200 * (i % 3), 200 * (i // 3)) for i, name in enumerate("abcdef")}
NAMES = {"ab": "High Street", "bc": "High Street", "be": "Mill Lane", "cf": "Quay"}


def lon_lat(x, y):
    return [x / 111_195, y / 111_195]


def town(fleet=(), streets=(), **keys):
    """`streets` has keys to change, by id."""
    changes = {"de": {"two_way": False, "time": 15}}
    return {
        "nodes": [
            dict(zip(("id", "lon", "lat"), (n, *lon_lat(*at)), strict=True))
            for n, at in PLACES.items()
        ],
        "streets": [
            {"id": name, "from": name[0], "to": name[1], "time": 10, "two_way": True}
            | ({"name": NAMES[name]} if name in NAMES else {})
            | ({"service": {"demand": 1}} if name in ("ab", "bc", "de", "ef") else {})
            | changes.get(name, {})
            | dict(streets).get(name, {})
            for name in ("ab", "bc", "de", "ef", "ad", "be", "cf")
        ],
        "fleet": {"depot": "a", "capacity": 10, **dict(fleet)},
        **keys,
    }


def scored(folder, routes, scenario=None, choices=(), **flags):
    (folder / "town.json").write_text(json.dumps(scenario or town()))
    text = routes if isinstance(routes, str) else json.dumps(routes)
    (folder / "routes.txt").write_text(text)
    return score(folder / "town.json", [folder / "routes.txt"], Choices(**dict(choices)), **flags)


def sheet(*routes):
    """Each route is text such as "ab bc:c", where a colon gives the junction that it is from."""
    rows = (
        f"r{number},{order},{','.join(row.partition(':')[::2])}\n"
        for number, route in enumerate(routes, 1)
        for order, row in enumerate(route.split(), 1)
    )
    return "route,order,street,from\n" + "".join(rows)


def told(result):
    """Each route as its junctions, in capitals after a pass, and with + for a refill."""
    return [
        route.legs[0].origin
        + "".join(
            "+" if leg.refill else leg.target.upper() if leg.served else leg.target
            for leg in route.legs
        )
        for route in result.routes
    ]


def faults(result):
    return [(fault.rule, fault.street) for fault in result.faults]
