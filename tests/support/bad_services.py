"""Tiny random road services on which things go wrong: `services`, with storms and incidents."""

import json
from random import Random

import pytest

import stormroute
from tests.support.outside import judge
from tests.support.services import random_service

_THINKING = [(0, 0), (2, 0), (2, 2), (2, 5), (4, 2), (8, 6), (0.3, 1.2), (3, "work")]


def _time(draw, most):
    """Whole times make incidents, legs and the ends of windows fall on the same instant."""
    return draw.randint(0, most) if draw.random() < 0.7 else round(draw.uniform(0, most), 2)


def _incident(draw, scenario):
    time, fleet = _time(draw, 14), scenario["fleet"]
    if draw.random() < 0.4:
        own = draw.choice(fleet.get("types", [fleet]))
        prefix, number = f"{own['id']}-" if "id" in own else "v", own.get("vehicles", 2)
        return {"kind": "breakdown", "time": time, "vehicle": f"{prefix}{draw.randint(1, number)}"}
    closure = {"kind": "closure", "time": time, "street": draw.choice(scenario["streets"])["id"]}
    return closure | draw.choice([{}, *({"until": time + 1 + _time(draw, n)} for n in (6, 30))])


def _storm(draw, scenario):
    nodes = sorted({street[end] for street in scenario["streets"] for end in ("from", "to")})
    reports = [{"time": 1 + _time(draw, 8), "speed": 0.5}, {"time": 12, "speed": 1.7}]
    return {
        "nodes": [{"id": node, "x": 2 * draw.randint(0, 10), "y": 0} for node in nodes],
        "storm": {"speed": 1, "reports": reports},
        "timing": {"half_window": draw.randint(0, 4), "early": 0.5, "late": 2},
    }


def _add_curves(draw, streets):
    for service in (street["service"] for street in streets if "service" in street):
        if "window" not in service and draw.random() < 0.15:
            best = 1 + _time(draw, 10)
            service["curve"] = [[0, 9], [best, 1], [best + 6, 6], [best + 9, 6]]


def bad_service(seed, path, planner="vnd", passes=9, types=None):
    """Write a scenario that passes the checks and has a first plan. Returns a run's settings."""
    draw = Random(seed)
    while True:
        scenario = random_service(draw.getrandbits(32), passes, types)
        scenario |= _storm(draw, scenario) if draw.random() < 0.6 else {}
        _add_curves(draw, scenario["streets"])
        scenario["incidents"] = [_incident(draw, scenario) for _ in range(draw.randint(0, 4))]
        path.write_text(json.dumps(scenario))
        try:
            stormroute.solve(path, method=planner, effort=0.02)
        except stormroute.InputError:
            continue
        window, compute = draw.choice(_THINKING)
        strategy = draw.choice(["preemptive", "continuous", "buffered"])
        return {"strategy": strategy, "window": window, "compute": compute}


def assert_lawful(path, result):
    assert judge(path, json.loads(result.to_json())) == pytest.approx(result.cost)
