"""Small inputs of each kind with a sound result worked out by hand, and ways to change them."""

import json
from copy import deepcopy
from functools import reduce
from operator import getitem
from typing import Any, NamedTuple

import pytest

import stormroute
from tests.support.floods import line, request
from tests.support.outside import second_judge
from tests.support.towns import GONE


class Case(NamedTuple):
    """An input, as a scenario's keys or a file's text, and a result for it."""

    input: Any
    result: dict

    def but(self, result=None, given=None):
        """With changes to the result, and to the scenario that is `given`."""
        return Case(changed(self.input, given), changed(self.result, result))

    def saved(self, folder):
        text = self.input if isinstance(self.input, str) else json.dumps(self.input)
        (path := folder / "input").write_text(text)
        return path

    def verdict(self, folder, **options):
        return stormroute.check(self.saved(folder), self.result, **options)

    def agreed(self, folder, **options):
        """The verdict, which a second judge must share where there is one."""
        verdict = self.verdict(folder, **options)
        if other := second_judge():
            try:
                cost = other.judge(self.saved(folder), deepcopy(self.result), **options)
            except (other.Invalid, KeyError):  # It looks up some ids without asking if they exist.
                cost = None
            assert cost == pytest.approx(verdict.cost), verdict
        return verdict


def changed(document, changes):
    """A copy. `changes` maps paths such as "routes.0.day" to values, or to GONE. "+" appends."""
    document = deepcopy(document)
    for path, value in (changes or {}).items():
        *outer, last = (int(key) if key.isdigit() else key for key in path.split("."))
        parent = reduce(getitem, outer, document)
        if value is GONE:
            del parent[last]
        elif last == "+":
            parent.append(deepcopy(value))
        else:
            parent[last] = deepcopy(value)
    return document


def drive(street, origin, target, start, end):
    keys = ("street", "from", "to", "start", "end", "served")
    return dict(zip(keys, (street, origin, target, start, end, False), strict=True))


def serve(*leg):
    return drive(*leg) | {"served": True}


def refill(node, start, end):
    return {"refill": True, "from": node, "to": node, "start": start, "end": end}


def route(vehicle, *legs, **keys):
    return {"vehicle": vehicle, "legs": list(legs), **keys}


def stop(name, people, set_off, arrive, leave):
    return {"request": name, "people": people, "set_off": set_off, "arrive": arrive, "leave": leave}


def _street(name, time, **keys):
    return {"id": name, "from": name[0], "to": name[1], "time": time, **keys}


# The front slows at time 2, so it reaches the middle of da at 8 and not at 5. The timing cost is
# 2 x 3 for da, which is early; 0.5 x 2 for ab, which is late; and 5 on the curve of bc.
NIGHT = Case(
    {
        "kind": "gritting",
        "nodes": [
            {"id": name, "x": x, "y": y}
            for name, x, y in (("d", 0, 0), ("a", 10, 0), ("b", 20, 0), ("c", 20, 10))
        ],
        "streets": [
            _street("da", 10, two_way=True, service={"demand": 4, "time": 12, "cost": 15}),
            _street("ab", 10, service={"demand": 4, "window": [10, 14], "late": 0.5}),
            _street(
                "bc", 10, two_way=True, service={"demand": 4, "curve": [[0, 10], [30, 4], [50, 8]]}
            ),
            _street("cd", 20, cost=25),
        ],
        "fleet": {
            "depot": "d",
            "capacity": 8,
            "vehicles": 2,
            "fixed_cost": 100,
            "deadline": 70,
            "refill": {"nodes": ["d", "b"], "time": 5},
        },
        "timing": {"half_window": 1, "early": 2, "late": 3},
        "storm": {"speed": 1, "reports": [{"time": 2, "speed": 0.5}]},
    },
    {
        "format": 1,
        "cost": 172,
        "costs": {"travel": 25, "service": 35, "timing": 12, "fixed": 100},
        "vehicles": 1,
        "routes": [
            route(
                "v1",
                serve("da", "d", "a", 4, 16),
                serve("ab", "a", "b", 16, 26),
                refill("b", 26, 31),
                serve("bc", "b", "c", 35, 45),
                drive("cd", "c", "d", 45, 65),
            )
        ],
        "overtimes": 1,
        "computations": [{"outcome": "overtime"}, {"outcome": "applied"}],
    },
)

# The delay holds up only the second visit to r1. The cost is 2 x (4 x 100 + 2 x 430) for r1,
# and 740 - 450 for r2, which misses its deadline.
FLOOD = Case(
    line(
        request("r1", people=6, priority=2),
        request("r2", "c", release=450, deadline=700),
        capacities=(4, 4),
        delays=[{"node": "a", "from": 400, "until": 500, "travel": 30, "per_person": 5}],
    ),
    {
        "cost": 2810,
        "vehicles": 1,
        "routes": [
            {
                "vehicle": "boat-0",
                "stops": [
                    stop("r1", 4, 0, 100, 200),
                    stop(None, 0, 200, 300, 300),
                    stop("r1", 2, 300, 430, 540),
                    stop("r2", 1, 540, 740, 840),
                    stop(None, 0, 840, 1140, 1140),
                ],
            }
        ],
        "missed_deadlines": ["r2"],
    },
)

CARP = Case(
    """NOMBRE : triangle
VERTICES : 3
ARISTAS_REQ : 2
ARISTAS_NOREQ : 1
CAPACIDAD : 10
LISTA_ARISTAS_REQ :
( 1, 2) coste 3 demanda 5
( 2, 3) coste 4 demanda 5
LISTA_ARISTAS_NOREQ :
( 1, 3) coste 5
DEPOSITO : 1
""",
    {
        "cost": 12,
        "vehicles": 1,
        "routes": [
            route(
                "v1",
                serve("1", "1", "2", 0, 3),
                serve("2", "2", "3", 3, 7),
                drive("3", "3", "1", 7, 12),
            )
        ],
    },
)

# 12 of driving and 20 of service, and customer 2 is served 7 after its window.
SOLOMON = Case(
    """triangle
VEHICLE
NUMBER CAPACITY
2 10
CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 3 0 5 0 10 10
2 3 4 5 0 10 10
3 9 9 0 0 100 0
""",
    {
        "cost": 39,
        "vehicles": 1,
        "routes": [
            route(
                "v1",
                drive("0-1", "0", "1", 0, 3),
                serve("1", "1", "1", 3, 13),
                drive("1-2", "1", "2", 13, 17),
                serve("2", "2", "2", 17, 27),
                drive("2-0", "2", "0", 27, 32),
            )
        ],
    },
)


def there_and_back(day, street="2", ends="12", time=5):
    out, back = serve(street, *ends, 0, time), drive(street, *ends[::-1], time, time + 3)
    return route("v1", out, back, day=day)


# Street 2 is served twice. It has built up 4 days' worth on day 1, and 3 on day 4.
WEEK_FILE = Case(
    """Name=line
nbnodes=2
nbarcs=3
nbtasks=1
capacity=8
Depot=1
arc=1, From=1, to=1, Qty=0, Trav=0, Col=0, inv=1, freq=0
arc=2, From=1, to=2, Qty=2, Trav=3, Col=5, inv=3, freq=2
arc=3, From=2, to=1, Qty=2, Trav=3, Col=5, inv=2, freq=2
""",
    {"cost": 16, "vehicles": 1, "routes": [there_and_back(1), there_and_back(4)]},
)

# Day 7 produces double, so the visits find 10 and 6. Each unit adds 0.5 to the time, 2 to the cost.
WEEK = Case(
    {
        "kind": "periodic",
        "horizon": {"working_days": [1, 2, 3, 4, 5], "builds_up": True, "growth": [1] * 6 + [2]},
        "streets": [
            _street(
                "da",
                3,
                two_way=True,
                service={"frequency": 2, "demand": 2, "time_per_unit": 0.5, "cost_per_unit": 2},
            )
        ],
        "fleet": {"depot": "d", "capacity": 10, "vehicles": 1, "deadline": 11},
    },
    {
        "cost": 44,
        "costs": {"travel": 6, "service": 38},
        "vehicles": 1,
        "routes": [there_and_back(1, "da", "da", 8), there_and_back(4, "da", "da", 6)],
    },
)
