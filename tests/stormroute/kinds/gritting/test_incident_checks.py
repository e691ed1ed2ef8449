import pytest

from solver.model import Refill
from stormroute.scenario import Incident
from tests.support.towns import town_json

CLOSURE = {"kind": "closure", "time": 5, "street": "s1"}
BREAKDOWN = {"kind": "breakdown", "time": 5, "vehicle": "v2"}


@pytest.mark.parametrize(
    ("incident", "sentence"),
    [
        (CLOSURE | {"kind": "flood"}, '.kind is "flood", but must be "breakdown" or "closure".'),
        (CLOSURE | {"street": "s11"}, '.street is the unknown street "s11". Did you mean "s1"?'),
        (CLOSURE | {"until": 5}, ".until is 5, but must be after its time, 5."),
        (CLOSURE | {"time": -1}, ".time is -1, but must not be negative."),
        (CLOSURE | {"vehicle": "v1"}, '.vehicle is "v1", but a closure has no vehicle.'),
        (CLOSURE | {"street": None}, ", which is a closure."),
        (BREAKDOWN | {"until": 9}, ".until is 9, but a breakdown has no until."),
        (BREAKDOWN | {"vehicle": 2}, '.vehicle is "2", but vehicles are named v1, v2 and so on.'),
        (BREAKDOWN | {"vehicle": "v3"}, '.vehicle is "v3", but fleet.vehicles is 2.'),
    ],
)
def test_a_bad_incident(refusal, incident, sentence):
    changes = {"incidents": [BREAKDOWN, incident], "fleet.vehicles": 2}
    assert f"incidents[1]{sentence}" in refusal(town_json(changes))


@pytest.mark.parametrize(
    ("refill", "sentence"),
    [
        ({"nodes": []}, "nodes is empty."),
        ({"nodes": ["mil"]}, 'nodes[0] is the unknown node "mil". Did you mean "mill"?'),
        ({"nodes": ["mill", "mill"]}, 'nodes[1] is "mill", which is listed twice.'),
        ({"nodes": ["mill"], "time": -2}, "time is -2, but must not be negative."),
    ],
)
def test_a_bad_refill(refusal, refill, sentence):
    assert refusal(town_json({"fleet.refill": refill})).startswith(f"fleet.refill.{sentence}")


def test_a_refill_node_must_be_in_reach(refusal):
    changes = {"streets.1.to": "depot", "fleet.refill": {"nodes": ["church"]}}
    assert '"church", but no road leads to it from the depot' in refusal(town_json(changes))


def test_a_fleet_that_refills_is_not_too_small(read, refusal):
    changes = {"fleet.vehicles": 1, "incidents": [CLOSURE | {"kind": "Closure"}]}
    assert "too small" in refusal(town_json(changes))
    town = read(town_json(changes | {"fleet.refill": {"nodes": ["mill"]}}))
    assert town.fleet.refill == Refill(("mill",), 0)
    assert town.incidents == (Incident("closure", 5, street="s1"),)
