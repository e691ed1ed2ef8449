"""Plug-in planners on road services: what an older one is given, and what a new one sees."""

import copy
import math
import re

import pytest

import stormroute
from stormroute.plugins import Pass, Route
from tests.support.examples import EXAMPLES, VALLEY
from tests.support.outside import ROOT, judge
from tests.support.service_files import saved, solved, street
from tests.support.services import random_service

OLD_GREEDY = f"{ROOT}/tests/compatibility/programs/my_planner.py:Greedy"
GREEDY = f"{EXAMPLES}/my_planner.py:Greedy"
EVERYTHING = ("types", "passes", "rounds", "shift")

# Both sides of a-b twice, and a lane b-c that only the slow van may enter.
SERVICE = {
    "streets": [
        street("ab", 2, service={"demand": 1, "passes": [1, 1], "priority": "main"}),
        street("bc", barred=["lorry"], service={"demand": 1}),
    ],
    "priorities": [{"id": "main", "after": 2, "rounds": 2, "every": 4}],
    "fleet": {
        "depot": "a",
        "types": [
            {"id": "lorry", "vehicles": 1, "capacity": 4, "fixed_cost": 10, "switch_cost": 0.5},
            {"id": "van", "vehicles": 2, "capacity": 2, "depot": "c", "slowness": 3, "shift": 8},
        ],
    },
}
OUT, BACK, LANE = Pass("ab", "a"), Pass("ab", "b"), Pass("bc", "c")
LORRY, VAN = Route([OUT, BACK, OUT, BACK], "lorry"), Route([LANE], "van")


def answering(answer, understands=EVERYTHING):
    return type("Mine", (), {"plan": lambda _, p: answer(p), "understands": understands})


def test_an_older_planner_is_given_the_rules_that_hide_in_costs_and_times(tmp_path):
    """It leaves at 4, and is 1 late on b-c. Costs are doubled, but for the turn and the switch."""
    fleet = {"depot": "a", "capacity": 2, "slowness": 2, "cost_factor": 2, "switch_cost": 0.5}
    scenario = {
        "streets": [
            street("ab", service={"passes": [1, 0], "window": [0, 4]}),
            street("bc", service={"priority": "main"}),
        ],
        "priorities": [{"id": "main", "after": 5}],
        "turn_costs": [["ab", "b", "bc", 0.25]],
        "fleet": fleet | {"types": [{"id": "van", "ends": "anywhere", "available": 4}]},
    }
    result = solved(scenario, tmp_path, OLD_GREEDY)
    assert (result.cost, result.routes[0].vehicle) == (2 + 2 + 0.25 + 0.5 + 1, "van-1")


def test_an_older_planner_is_refused_the_rest_before_the_run(tmp_path):
    with pytest.raises(stormroute.InputError) as refusal:
        stormroute.run(saved(SERVICE, tmp_path), planner=OLD_GREEDY, out=tmp_path / "run")
    assert str(refusal.value).endswith(
        "service.json: the plug-in planner Greedy does not say that it understands several types "
        "of vehicle (fleet.types) or shifts (fleet.types[1].shift) or several passes of a street "
        "(streets[0].service.passes) or repeated rounds (priorities[0].rounds). If it does, give "
        'its class understands = ["types", "shift", "passes", "rounds"]. Otherwise use search.'
    )
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize(
    ("understands", "complaint"),
    [
        (["types", "passes", "shift"], "it understands repeated rounds (priorities[0].rounds)."),
        ("types passes rounds shift", "but needs a list"),
        (True, "has understands = True, but needs a list"),
    ],
)
def test_each_rule_must_be_declared(tmp_path, understands, complaint):
    with pytest.raises(stormroute.InputError, match=re.escape(complaint)):
        stormroute.solve(saved(SERVICE, tmp_path), method=answering(list, understands))


def test_a_new_planner_sees_passes_rounds_and_types(tmp_path):
    def check(problem):
        jobs, (lorry, van) = problem.jobs, problem.types.values()
        assert [(name, job.round, job.priority, job.window) for name, job in jobs.items()] == [
            ("ab#1", 0, "main", (0, 2)),
            ("ab#2", 0, "main", (0, 2)),
            ("ab#3", 1, "main", (4, 6)),
            ("ab#4", 1, "main", (4, 6)),
            ("bc", 0, None, None),
        ]
        assert (jobs["ab#1"].times, jobs["bc"].times) == ({"lorry": 2, "van": 6}, {"van": 3})
        assert (lorry.spare, van.spare, problem.spare, van.shift, van.ends) == (1, 2, 3, 8, ("c",))
        ways = [jobs[f"ab#{number}"].ways[0] for number in (1, 2, 3, 4)]
        assert [way.origin for way in ways] == ["a", "b", "a", "b"]
        assert len(set(ways)) == 4
        assert [problem.job(way).id for way in copy.deepcopy(ways)] == list(jobs)[:4]
        assert [problem.cost(None, ways[0], name) for name in problem.types] == [0.5, 3]
        assert [problem.time(None, LANE, name) for name in problem.types] == [math.inf, 0]
        assert problem.price(0, ways, "lorry") == 10.5
        assert problem.price(0, Route(ways[2:] + ways[:2], "lorry")) == 10.5 + 4 + 2 + 2 + 4
        assert problem.price(0, ways, "van") == math.inf
        return [VAN, Route(ways, "lorry")]

    result = solved(SERVICE, tmp_path, answering(check))
    assert result.cost == 10.5 + 8 + 2
    assert sorted(route.vehicle for route in result.routes) == ["lorry-1", "van-1"]


def test_a_pass_never_takes_the_id_of_a_street(tmp_path):
    streets = [street("ab", service={"passes": 2}), street("bc", id="ab#1", service={})]

    def check(problem):
        assert list(problem.jobs) == ["ab##1", "ab#2", "ab#1"]
        return problem.solve("vnd")

    scenario = {"streets": streets, "fleet": {"depot": "a", "capacity": 1}}
    assert solved(scenario, tmp_path, answering(check)).cost == 4


@pytest.mark.parametrize(
    ("plan", "complaint"),
    [
        ([LORRY, [LANE]], "route 1 does not say which type drives it. Give type= one of: 'lorry'"),
        ([LORRY, Route([LANE], "bus")], "route 1 has the type 'bus'"),
        ([VAN, Route(LORRY[:3], "lorry")], 'it leaves out pass "ab#4"'),
        ([VAN, Route([*LORRY, OUT], "lorry")], 'pass "ab#1" is served more than once'),
        (
            [LORRY, Route([LANE], "lorry")],
            "2 routes of the type 'lorry', but there are vehicles for 1",
        ),
        (
            [Route([*LORRY[:3], LANE], "lorry"), Route([BACK], "van")],
            "route 0 has Pass(street='bc', origin='c'), which is not open to the type 'lorry'",
        ),
        (
            [Route(LORRY[:3], "lorry"), Route([LANE, BACK], "van")],
            "route 1 takes 18, but the shift is 8",
        ),
    ],
)
def test_a_bad_plan_is_named(tmp_path, plan, complaint):
    with pytest.raises(stormroute.RunError, match=f"made a bad plan.*{re.escape(complaint)}"):
        stormroute.solve(saved(SERVICE, tmp_path), method=answering(lambda _: plan))


def test_a_built_in_method_completes_a_start_that_gives_a_street_to_the_wrong_type(tmp_path):
    def complete(problem):
        routes = problem.solve("vnd", start=[Route([LANE], "lorry")])
        assert [(route.type, len(route)) for route in routes] == [("lorry", 4), ("van", 1)]
        return routes

    assert solved(SERVICE, tmp_path, answering(complete)).cost == 20.5


def test_a_vehicle_under_way_has_its_type_and_the_end_of_its_shift(tmp_path):
    seen = []

    def watch(problem):
        seen.append(([(v.type, v.deadline) for v in problem.vehicles], list(problem.jobs)))
        problem.steps += 1
        if problem.vehicles:
            with pytest.raises(ValueError, match=r"is for the type 'van', but vehicles\[0\] is a"):
                problem.price(0, [], "van")
        return problem.solve("vnd")

    nodes = [{"id": node, "x": 0, "y": y} for y, node in enumerate("abc")]
    storm = {"speed": 1, "reports": [{"time": 1.5, "speed": 2}]}
    path = saved(SERVICE | {"nodes": nodes, "storm": storm}, tmp_path)
    result = stormroute.run(path, planner=answering(watch), window=0, compute=0)
    assert judge(path, result.to_dict()) == pytest.approx(result.cost)
    assert seen[1] == ([("lorry", None), ("van", 8)], ["ab#2", "ab#3", "ab#4"])


@pytest.mark.parametrize("planner", [GREEDY, f"{EXAMPLES}/papers/starts.py:Insertion"])
def test_the_examples_keep_every_rule(tmp_path, planner):
    results = [solved(random_service(seed), tmp_path, planner) for seed in range(30)]
    assert sum(result is not None for result in results) >= 20


def test_the_example_drives_the_valley():
    result = stormroute.run(VALLEY, planner=GREEDY)
    assert stormroute.check(VALLEY, result).cost == pytest.approx(result.cost)
