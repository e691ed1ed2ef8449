"""A small scenario as plain values, for tests that change one thing in it."""

import json
from functools import reduce
from operator import getitem

GONE = object()


def town(changes=None):
    """A one-way triangle. `changes` maps paths such as "streets.0.time" to values, or to GONE."""
    document = {
        "format": 1,
        "kind": "gritting",
        "name": "Montréal",
        "nodes": [
            {"id": "depot", "x": 0, "y": 0},
            {"id": "mill", "x": 3, "y": 0},
            {"id": "church", "x": 3, "y": 4},
        ],
        "streets": [
            {"id": "s1", "from": "depot", "to": "mill", "time": 3, "service": {"demand": 6}},
            {"id": "s2", "from": "mill", "to": "church", "time": 4, "service": {"demand": 6}},
            {"id": "s3", "from": "church", "to": "depot", "time": 5},
        ],
        "fleet": {"depot": "depot", "capacity": 10},
        "storm": {"speed": 1, "reports": [{"time": 2, "speed": 0.5}, {"time": 4, "speed": 2}]},
    }
    for path, value in (changes or {}).items():
        *outer, last = (int(key) if key.isdigit() else key for key in path.split("."))
        parent = reduce(getitem, outer, document)
        if value is GONE:
            del parent[last]
        else:
            parent[last] = value
    return document


def town_json(changes=None):
    return json.dumps(town(changes), indent=1, ensure_ascii=False) + "\n"
