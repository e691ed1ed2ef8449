"""A road service that uses every key of format 2, with a sound result worked out by hand."""

from tests.support.verdicts import Case, drive, refill, route, serve


def _street(name, time, **keys):
    return {"id": name, "from": name[0], "to": name[1], "time": time, "two_way": True, **keys}


# d --- a --- b --- c. The lorry serves each side of da twice, with a refill between the rounds.
# Its passes begin at 0, 2, 5 and 7. The windows are [0, 1] and then [6, 7], so it is 1 late (2)
# and then 1 early (0.5). It pays for two U-turns at a (6), none across its refill, and 2 switches.
# The van takes twice the time at half the cost, switches on once, and is 3 late for ab (3).
SERVICE = Case(
    {
        "format": 2,
        "kind": "gritting",
        "start": "2027-01-15T04:00:00+01:00",
        "streets": [
            _street("da", 2, length=900, service={"demand": 2, "passes": [1, 1], "priority": "A"}),
            _street("ab", 4, barred=["lorry"], service={"demand": 1, "priority": "B"}),
            _street("bc", 2),
        ],
        "priorities": [
            {"id": "A", "before": 0, "after": 1, "early": 0.5, "late": 2, "rounds": 2, "every": 6},
            {"id": "B", "after": 4},
        ],
        "turn_costs": [["da", "a", "da", 3], ["da", "d", "da", 50], ["bc", "b", "ab", 1]],
        "fleet": {
            "capacity": 4,
            "switch_cost": 0.25,
            "types": [
                {
                    "id": "lorry",
                    "vehicles": 1,
                    "depot": "d",
                    "fixed_cost": 10,
                    "refill": {"nodes": ["d"], "time": 1},
                },
                {
                    "id": "van",
                    "depot": "c",
                    "capacity": 1,
                    "ends": ["a", "c"],
                    "available": 3,
                    "shift": 12,
                    "slowness": 2,
                    "cost_factor": 0.5,
                },
            ],
        },
    },
    {
        "cost": 34.25,
        "costs": {
            "travel": 1,
            "service": 10,
            "timing": 5.5,
            "fixed": 10,
            "turns": 7,
            "switches": 0.75,
        },
        "vehicles": 2,
        "routes": [
            route(
                "lorry-1",
                serve("da", "d", "a", 0, 2),
                serve("da", "a", "d", 2, 4),
                refill("d", 4, 5),
                serve("da", "d", "a", 5, 7),
                serve("da", "a", "d", 7, 9),
            ),
            route("van-1", drive("bc", "c", "b", 3, 7), serve("ab", "b", "a", 7, 15)),
        ],
    },
)
