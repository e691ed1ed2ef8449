import json
from random import Random

import pytest

import stormroute
from stormroute.kinds.gritting.briefings import center_briefing
from tests.support.outside import judge
from tests.support.towns import town


def read(tmp_path, document):
    (tmp_path / "town.json").write_text(json.dumps(document))
    return stormroute.read(tmp_path / "town.json")


@pytest.mark.parametrize(
    ("turn", "complaint"),
    [
        (["s9", "mill", "s2"], r'forbidden_turns\[0\].*there is no street "s9"'),
        (["s1", "mil", "s2"], 'no node "mil". Did you mean "mill"'),
        (["s1", "mill", "s3"], 'street "s3" does not touch node "mill"'),
        (["s1", "mill"], "must be a list of 3 values"),
        (["s1", "mill", "s2"], 'street "s1" cannot be left.*forbidden turns'),
    ],
)
def test_bad_turns_are_refused(tmp_path, turn, complaint):
    with pytest.raises(stormroute.InputError, match=complaint):
        read(tmp_path, town({"forbidden_turns": [turn]}))


def test_a_street_behind_a_forbidden_turn_cannot_be_reached(tmp_path):
    changes = {"forbidden_turns": [["s1", "mill", "s2"]], "streets.0.service": None}
    with pytest.raises(stormroute.InputError, match='street "s2" cannot be reached'):
        read(tmp_path, town(changes))


def test_shapes_stay_out_of_the_briefing(tmp_path):
    scenario = read(tmp_path, town({"streets.0.shape": [[1, 1]]}))
    assert scenario.streets[0].shape == ((1, 1),)
    assert center_briefing(scenario, None).streets[0].shape == ()


def random_town(random):
    """A ring, with chords, loops and parallel streets, and a quarter of its turns forbidden."""
    ends = [(n, (n + 1) % 6) for n in range(6)]
    ends += [(random.randrange(6), random.randrange(6)) for _ in range(8)]
    streets = [
        {
            "id": f"s{i}",
            "from": str(a),
            "to": str(b),
            "time": random.randint(1, 9),
            "two_way": random.random() < 0.6,
            "service": {"demand": 1},
        }
        for i, (a, b) in enumerate(ends)
    ]
    turns = [
        [f"s{i}", str(node), f"s{j}"]
        for i, into in enumerate(ends)
        for j, out in enumerate(ends)
        for node in sorted({*into} & {*out})
        if random.random() < 0.25
    ]
    reports = [{"time": 8 * n, "speed": random.uniform(0.3, 2)} for n in range(1, 8)]
    return {
        "format": 1,
        "kind": "gritting",
        "nodes": [{"id": str(n), "x": random.uniform(0, 70), "y": 0} for n in range(6)],
        "streets": streets,
        "forbidden_turns": turns,
        "fleet": {"depot": "0", "capacity": 6, "fixed_cost": 20, "waiting": random.random() < 0.3},
        "storm": {"speed": 1, "reports": reports},
        "decision": {"window": 2},
    }


@pytest.mark.parametrize("planner", ["vnd", "search"])
def test_the_judge_accepts_runs_with_random_turns(tmp_path, planner):
    random, accepted = Random(planner), 0
    for _ in range(60):
        try:
            scenario = read(tmp_path, random_town(random))
        except stormroute.InputError:
            continue
        result = stormroute.run(scenario, planner=planner, effort=0.01)
        assert judge(tmp_path / "town.json", result.to_dict()) == pytest.approx(result.cost)
        accepted += 1
    assert accepted >= 30
