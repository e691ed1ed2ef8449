"""Tiny random road services, as the dicts of scenario files, that mix every key of format 2.

All times are whole numbers and all costs are exact in binary, so a brute force can try every time
and tell a tie. Some scenarios have no plan.
"""

import itertools
import random


def random_service(seed, passes=5, types=None):
    """A scenario with at most so many passes. `types` is their number, with 0 for a plain fleet."""
    draw = random.Random(seed)
    nodes = [f"n{index}" for index in range(draw.randint(3, 5))]
    types = draw.choice([0, 1, 2, 2, 2, 3, 3]) if types is None else types
    names = ["big", "small", "hired"][:types]
    streets = _streets(draw, nodes, names)
    scenario = {"format": 2, "kind": "gritting", "name": f"service-{seed}", "streets": streets}
    priorities = _priorities(draw) if draw.random() < 0.6 else []
    _add_services(draw, streets, priorities, draw.randint(max(passes - 2, 1), passes))
    turns = _turns(streets)
    if priorities:
        scenario["priorities"] = priorities
    if draw.random() < 0.5:
        dear = draw.sample(turns, len(turns) // 3)
        scenario["turn_costs"] = [[*turn, draw.choice([0.5, 1, 3, 8])] for turn in dear]
    if draw.random() < 0.2:
        scenario["forbidden_turns"] = [list(turn) for turn in draw.sample(turns, len(turns) // 8)]
    if draw.random() < 0.2:
        scenario["nodes"] = [{"id": node, "x": 2 * draw.randint(0, 10), "y": 0} for node in nodes]
        scenario["storm"] = {"speed": 1}
        scenario["timing"] = {"half_window": draw.randint(0, 4), "early": 0.5, "late": 2}
    scenario["fleet"] = _fleet(draw, nodes, names)
    return scenario


def _streets(draw, nodes, names):
    """A ring, which few types are barred from, and some chords, parallel streets and loops."""
    ring = list(itertools.pairwise([*nodes, nodes[0]]))
    chords = [(draw.choice(nodes), draw.choice(nodes)) for _ in range(draw.randint(1, 3))]
    two_way, streets = draw.choice([0.5, 0.8, 1]), []
    for index, (origin, target) in enumerate(ring + chords):
        street = {"id": f"s{index}", "from": origin, "to": target, "time": draw.randint(1, 4)}
        street |= {"cost": draw.randint(0, 6), "two_way": draw.random() < two_way}
        if len(names) > 1 and draw.random() < (0.12 if index < len(ring) else 0.4):
            street["barred"] = draw.sample(names, draw.randint(1, len(names) - 1))
        streets.append(street)
    return streets


def _priorities(draw):
    main = {"id": "main", "before": draw.randint(0, 3), "after": draw.randint(0, 8), "late": 2}
    side = {"id": "side", "after": draw.randint(5, 20), "early": 0.5, "late": 0.25}
    if draw.random() < 0.6:
        main |= {"rounds": 2, "every": draw.randint(4, 15)}
    return [main, side]


def _add_services(draw, streets, priorities, passes):
    windows = draw.choice([0, 0, 0.5])
    for street in draw.sample(streets, len(streets)):
        service = {"demand": draw.randint(0, 4), "time": draw.randint(1, 4)}
        if draw.random() < 0.5:
            service["cost"] = draw.randint(0, 8)
        sides = [[1, 1], [1, 1], [0, 1], [2, 1]] if street["two_way"] else []
        service["passes"] = count = draw.choice([1, 1, 1, 1, 2, [1, 0], *sides])
        needed = count if isinstance(count, int) else sum(count)
        if priorities and draw.random() < 0.7:
            priority = draw.choice(priorities)
            service["priority"], needed = priority["id"], needed * priority.get("rounds", 1)
        if draw.random() < windows:
            opens = draw.randint(0, 20)
            service |= {"window": [opens, opens + draw.randint(0, 5)], "late": draw.choice([1, 3])}
        if needed <= passes:
            street["service"], passes = service, passes - needed
    if not any("service" in street for street in streets):
        streets[0]["service"] = {"demand": 1}


def _turns(streets):
    def ends(street, end, other):
        return {street[end], street[other]} if street["two_way"] else {street[end]}

    return [
        (one["id"], node, two["id"])
        for one, two in itertools.product(streets, streets)
        for node in sorted(ends(one, "to", "from") & ends(two, "from", "to"))
    ]


def _fleet(draw, nodes, names):
    """Each key is left out, or is the fleet's, or a type's own."""
    limited = draw.random() < 0.6

    def keys(chance):
        refill = {"nodes": draw.sample(nodes, draw.randint(1, 2)), "time": draw.choice([0, 2])}
        choices = {
            "depot": (2, draw.choice(nodes)),
            "capacity": (2, draw.choice([3, 4, 6, 9, 20])),
            "fixed_cost": (2, draw.choice([0, 3, 10, 25])),
            "deadline": (0.5, draw.choice([25, 35, 50])),
            "waiting": (0.8, draw.random() < 0.8),
            "refill": (0.6, refill),
            "ends": (1, draw.choice(["anywhere", draw.sample(nodes, draw.randint(1, 2))])),
            "available": (0.7, draw.randint(1, 10)),
            "shift": (0.7, draw.choice([12, 18, 30])),
            "slowness": (0.7, draw.choice([1, 2, 2])),
            "cost_factor": (1, draw.choice([0.5, 1.5, 2])),
            "switch_cost": (1, draw.choice([0.5, 2, 5])),
        }
        return {
            key: value for key, (odds, value) in choices.items() if draw.random() < odds * chance
        }

    def vehicles(most):
        return {"vehicles": draw.randint(1, most)} if limited and draw.random() < 0.9 else {}

    fleet = {"depot": nodes[0], "capacity": draw.choice([4, 6, 9])} | keys(0.15 if names else 0.45)
    if not names:
        return fleet | {"capacity": max(fleet["capacity"], 4)} | vehicles(3)
    return fleet | {"types": [{"id": name} | vehicles(2) | keys(0.35) for name in names]}
