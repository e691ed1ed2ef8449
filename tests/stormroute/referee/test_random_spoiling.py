"""The planners' own results, spoiled at random. A second judge, if any, must agree each time."""

import json
from copy import deepcopy
from random import Random

import pytest

import stormroute
from stormroute.formats.writing import write_scenario
from tests.support.bad_nights import bad_night
from tests.support.floods import NODES, line, request
from tests.support.services import random_service
from tests.support.verdicts import CARP, SOLOMON, WEEK_FILE, Case

pytestmark = pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")

TRIES = 30
"""How many times each result is spoiled."""


def night(seed, folder):
    town, settings = bad_night(seed)
    write_scenario(town, folder / "night.json")
    result = stormroute.run(town, planner="vnd", **settings)
    return Case(json.loads((folder / "night.json").read_text()), result.to_dict())


def service(seed, folder):
    case = Case(random_service(seed), {})
    return Case(case.input, stormroute.solve(case.saved(folder), method="vnd").to_dict())


def flood(seed, folder):
    draw = Random(seed)
    calls = [
        request(
            f"r{number}",
            draw.choice(NODES[1:]),
            release=(release := draw.randrange(0, 900, 50)),
            deadline=release + draw.randrange(300, 2000, 100),
            people=draw.randint(1, 7),
            priority=draw.randint(1, 4),
        )
        for number in range(6)
    ]
    delays = [{"node": node, "from": 300, "until": 800, "travel": 40} for node in "ab"]
    delays.append({"node": "b", "from": 0, "until": 600, "per_person": 7})
    case = Case(line(*calls, capacities=(3, 5), delays=delays), {})
    return Case(case.input, stormroute.run(case.saved(folder), planner="bfi").to_dict())


def instance(seed, folder):
    case, method = [(CARP, "vnd"), (SOLOMON, "vnd"), (WEEK_FILE, "two-phase")][seed]
    return Case(case.input, stormroute.solve(case.saved(folder), method=method).to_dict())


def steps_of(route):
    return route.get("legs") or route["stops"]


def any_step(result, draw, having=None):
    steps = [step for route in result["routes"] for step in steps_of(route)]
    return draw.choice([step for step in steps if not having or any(map(step.get, having))])


def change_a_time(result, draw):
    step = any_step(result, draw, ["street", "request"])
    key = draw.choice([key for key in ("start", "end", "arrive", "leave") if key in step])
    step[key] += draw.choice([-1, 1]) * draw.choice([0.002, 1, 30])


def change_an_id(result, draw):
    step = any_step(result, draw, ["street", "request"])
    step[draw.choice([key for key in ("street", "from", "to", "request") if key in step])] = "zz"


def change_the_work(result, draw):
    step = any_step(result, draw, ["street", "request"])
    if "served" in step:
        step["served"] = not step["served"]
    else:
        step["people"] += draw.choice([-1, 1])


def drop_a_job(result, draw):
    job = any_step(result, draw, ["served", "request"])
    for steps in map(steps_of, result["routes"]):
        steps[:] = [step for step in steps if step is not job]


def repeat_a_route(result, draw):
    busy = [r for r in result["routes"] if any(s.get("served", True) for s in steps_of(r))]
    result["routes"].append(deepcopy(draw.choice(busy)))
    result["vehicles"] += 1


def change_the_cost(result, draw):
    result["cost"] += draw.choice([-1, 1]) * (0.02 + result["cost"] * draw.choice([2e-6, 0.5]))


SPOILERS = (
    change_a_time,
    change_an_id,
    change_the_work,
    drop_a_job,
    repeat_a_route,
    change_the_cost,
)
SOURCES = [(night, seed) for seed in range(40)] + [(flood, seed) for seed in range(5)]
SOURCES += [(service, seed) for seed in range(3, 13)]  # Seeds 1 and 2 have no plan.
SOURCES += [(instance, seed) for seed in range(3)]


@pytest.mark.parametrize(("source", "seed"), SOURCES)
def test_a_planners_result_is_sound_until_it_is_spoiled(tmp_path, source, seed):
    case, draw = source(seed, tmp_path), Random(seed)
    assert case.agreed(tmp_path).cost == pytest.approx(case.result["cost"])
    jobs = [s for r in case.result["routes"] for s in steps_of(r) if s.get("served", True)]
    idle = not any("refill" not in step for step in jobs)
    for _ in range(TRIES):
        spoiled, spoil = case.but(), change_the_cost if idle else draw.choice(SPOILERS)
        draw.shuffle(spoiled.result["routes"])
        assert spoiled.agreed(tmp_path), "the order of the routes means nothing"
        spoil(spoiled.result, draw)
        assert not spoiled.agreed(tmp_path), spoil.__name__


@pytest.mark.parametrize("seed", range(40))
def test_a_route_moved_in_time_breaks_only_rules_of_the_clock(tmp_path, seed):
    case, draw = night(seed, tmp_path), Random(seed)
    clock = {"too_soon", "waiting", "closure", "breakdown", "deadline", "late_vehicles", "cost"}
    for _ in range(TRIES):
        moved, by = case.but(), draw.choice([-20, -5, -1, 1, 5, 20, 100])
        for route in moved.result["routes"][:1]:
            for leg in route["legs"]:
                leg["start"] += by
                leg["end"] += by
        # Only `check` holds this list and the parts to the truth, so neither is left to differ.
        del moved.result["costs"]
        moved.result["late_vehicles"] = [
            route["vehicle"]
            for route in moved.result["routes"]
            if route["legs"][-1]["end"] > case.input["fleet"].get("deadline", float("inf"))
        ]
        verdict = moved.agreed(tmp_path)
        assert verdict.rule in clock or verdict.cost == pytest.approx(case.result["cost"], abs=0.01)
