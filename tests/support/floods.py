"""Small floods on a line: base, a, b and c, each 100 from the last."""

import json
from itertools import pairwise

import stormroute

NODES = ["base", "a", "b", "c"]


def request(name, node="a", **fields):
    usual = {"release": 0, "deadline": 99_999, "people": 1, "priority": 1, "service_time": 100}
    return {"id": name, "node": node, "category": "boat", **usual, **fields}


def line(*requests, capacities=(10,), **keys):
    units = [
        {"id": f"boat-{n}", "category": "boat", "capacity": c} for n, c in enumerate(capacities)
    ]
    return {
        "kind": "rescue",
        "nodes": [{"id": name, "x": 1000 * n, "y": 0} for n, name in enumerate(NODES)],
        "streets": [
            {"id": a + b, "from": a, "to": b, "time": 100, "two_way": True}
            for a, b in pairwise(NODES)
        ],
        "fleet": {"depot": "base", "units": units},
        "requests": list(requests),
        **keys,
    }


def saved(folder, document):
    (path := folder / "flood.json").write_text(json.dumps(document))
    return path


def solved(folder, document, method, **options):
    return stormroute.solve(saved(folder, document), method=method, **options)


def order(result, route=0):
    """A route's requests, with | for the depot."""
    return "".join(stop.request or "|" for stop in result.routes[route].stops)
