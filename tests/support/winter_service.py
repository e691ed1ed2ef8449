"""A road service's night, with its routes written out, to report, export and measure.

A time unit is a minute. The big truck grits both sides of the high street twice, with a refill
between the rounds, and is a minute late on each way back. The small one, at half the speed and
twice the cost, drives to the lane, and grits it and the quay. The spare one stays at home.

           fixed  travel  service  timing  turns  switches
    big-1     10       0        8       2      6         1     27
    small-1    3       2        4       0      0       0.5      9.5
"""

import json

from tests.support.verdicts import changed, drive, refill, route, serve

PLACES = {"north": (0, 4), "a": (2, 4), "b": (3, 2), "south": (3, 0), "c": (5, 2), "d": (6, 1)}
COSTS = {"travel": 2, "service": 12, "timing": 2, "fixed": 13, "turns": 6, "switches": 1.5}


def scenario(big="big", small="small", main="main"):
    def street(key, origin, target, time, length, **keys):
        ends = {"from": origin, "to": target, "two_way": True}
        return {"id": key, **ends, "time": time, "length": length, **keys}

    sides = {"demand": 2, "passes": [1, 1], "priority": main}
    slow = {"slowness": 2, "cost_factor": 2, "ends": ["d"]}
    return {
        "format": 2,
        "kind": "gritting",
        "name": "service",
        "seconds_per_unit": 60,
        "decision": {"planner": "vnd", "window": 0, "compute": 0},
        "start": "2027-01-15T23:55:00-05:00",
        "nodes": [{"id": n, "lon": x / 100, "lat": y / 100} for n, (x, y) in PLACES.items()],
        "streets": [
            street("high", "north", "a", 2, 2000, name="High Street", service=sides),
            street("ab", "a", "b", 2, 1500),
            street("bs", "b", "south", 1, 500),
            street("lane", "b", "c", 1, 300, service={"demand": 1, "priority": "side"}),
            street("quay", "c", "d", 1, 100, barred=[big], service={"demand": 0.5}),
        ],
        "priorities": [
            {"id": main, "before": 0, "after": 1, "rounds": 2, "every": 10},
            {"id": "side", "before": 0, "after": 5},
        ],
        "turn_costs": [["high", "a", "high", 3]],
        "fleet": {
            "switch_cost": 0.5,
            "types": [
                {"id": big, "vehicles": 2, "depot": "north", "capacity": 4, "fixed_cost": 10}
                | {"refill": {"nodes": ["north"], "time": 6}},
                {"id": small, "vehicles": 1, "depot": "south", "capacity": 2, "fixed_cost": 3}
                | slow,
                {"id": "spare", "vehicles": 1, "depot": "a", "capacity": 9, "fixed_cost": 99}
                | {"refill": {"nodes": ["b"]}},
            ],
        },
    }


def routes(big="big", small="small"):
    def out_and_back(at):
        return serve("high", "north", "a", at, at + 2), serve("high", "a", "north", at + 2, at + 4)

    return [
        route(f"{big}-1", *out_and_back(0), refill("north", 4, 10), *out_and_back(10)),
        route(
            f"{small}-1",
            drive("bs", "south", "b", 0, 2),
            serve("lane", "b", "c", 2, 4),
            serve("quay", "c", "d", 4, 6),
        ),
    ]


def service_night(folder, changes=None, result=None, big="big", small="small", main="main"):
    """The folder of the plan, with `changes` to its scenario and to its `result`."""
    document = {"format": 1, "cost": 36.5, "costs": COSTS, "vehicles": 2}
    document["routes"] = routes(big, small)
    folder.mkdir()
    town = changed(scenario(big, small, main), changes or {})
    (folder / "scenario.json").write_text(json.dumps(town))
    (folder / "result.json").write_text(json.dumps(changed(document, result or {})))
    return folder
