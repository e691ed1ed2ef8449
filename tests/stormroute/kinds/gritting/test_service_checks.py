"""What reading says of a road service: it names the cause, and refuses nothing that has a plan."""

import json
import math

import pytest

from stormroute import InputError, InputWarning
from stormroute.kinds.reading import load
from tests.support.floods import line, request
from tests.support.service_night import SERVICE
from tests.support.service_optimum import optimum
from tests.support.services import random_service
from tests.support.towns import GONE, town_json
from tests.support.verdicts import WEEK, changed

LORRY, VAN, PASSES = "fleet.types.0.", "fleet.types.1.", "streets.0.service.passes"


def service(changes=None):
    return json.dumps(changed(SERVICE.input, changes))


def breakdown(vehicle):
    return {"incidents": [{"kind": "breakdown", "time": 1, "vehicle": vehicle}]}


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({VAN + "depot": GONE}, 'the key "depot" is missing in fleet.types[1, id "van"].'),
        ({"fleet.capacity": GONE}, 'the key "capacity" is missing in fleet.types[0, id "lorry"].'),
        ({"fleet.types": []}, 'the key "depot" is missing in fleet.'),
        ({VAN + "id": "lorry"}, 'the id "lorry" is repeated, in fleet.types[0] and fleet.types[1]'),
        ({VAN + "id": ""}, "fleet.types[1] has an empty id"),
        ({VAN + "depot": "C"}, '"van"].depot is the unknown node "C". Did you mean "c"?'),
        ({VAN + "ends": ["a", "z"]}, '"van"].ends[1] is the unknown node "z"'),
        ({VAN + "ends": []}, '"van"].ends is empty'),
        ({VAN + "ends": "a"}, 'ends is "a", but must be a list or "anywhere"'),
        ({LORRY + "refill.nodes": ["z"]}, '"lorry"].refill.nodes[0] is the unknown node "z"'),
        ({VAN + "slowness": 0}, '"van"].slowness is 0, but must be positive'),
        ({VAN + "slowness": math.nan}, "slowness is NaN"),
        ({VAN + "shift": 0}, "shift is 0, but must be positive"),
        ({VAN + "shift": math.inf}, "shift is inf"),
        ({VAN + "vehicles": 0}, '"van"].vehicles is 0, but must be positive'),
        ({VAN + "vehicles": 10_000}, "more than 10,000 vehicles"),
        ({VAN + "available": -1}, "available is -1, but must not be negative"),
        ({VAN + "cost_factor": -1}, "cost_factor is -1, but must not be negative"),
        ({"fleet.switch_cost": -1}, "fleet.switch_cost is -1, but must not be negative"),
        ({"fleet.direct": True}, "fleet.direct cannot be combined with fleet.types"),
        ({"streets.0.length": -1}, 'street "da": length is -1'),
        ({"streets.1.barred": ["lory"]}, 'unknown type "lory". Did you mean "lorry"?'),
        ({"streets.1.service.priority": "Z"}, 'unknown priority "Z". Add it to priorities.'),
        ({"priorities.1.id": "A"}, 'the id "A" is repeated, in priorities[0]'),
        ({"priorities.0.every": GONE}, 'priorities[0, id "A"].rounds is 2, but it has no every'),
        ({"priorities.0.every": -6}, "every is -6, but must not be negative"),
        ({"priorities.0.rounds": 0}, "rounds is 0, but must be positive"),
        ({"priorities.0.late": -1}, "late is -1, but must not be negative"),
        ({"priorities.1.before": -5}, "has before -5 and after 4, so its window closes before"),
        ({"priorities.0.rounds": 10**12}, 'street "da" has more than 1,000 passes'),
        ({PASSES: 0}, "passes is 0. Ask for at least one"),
        ({PASSES: [0, 0]}, "passes is [0, 0]. Ask for at least one"),
        ({PASSES: [2, -1]}, "passes is [2, -1], but must not be negative"),
        ({PASSES: 1.5}, "must be a whole number or a list of 2 values"),
        ({"streets.0.two_way": False}, "has a pass against a one-way street"),
        ({"turn_costs.0.1": "c"}, 'turn_costs[0] is ["da", "c", "da", 3], but street "da" does'),
        ({"turn_costs.0.3": -3}, "a cost must not be negative"),
        ({"turn_costs.1.1": "a"}, "turn_costs[0] is the same turn"),
        ({"start": "04:00"}, 'start is "04:00", but must be a date and time'),
        ({"start": "2027-01-15T04:00"}, "with an offset"),
        (breakdown("v1"), 'named after their type, as in ["lorry-1", "van-1"]'),
        (breakdown("lorry-01"), "named after their type"),
        (breakdown("lorry-2"), 'fleet.types[0, id "lorry"].vehicles is 1'),
        ({VAN + "capacity": 0.5}, 'For "lorry", it is barred. For "van", it needs 1, but a'),
        ({"streets.2.barred": ["van"]}, 'it cannot be reached from the depot, "c". Check the one-'),
        ({VAN + "shift": 11}, 'takes at least 12, but fleet.types[1, id "van"].shift is 11'),
        ({"fleet.deadline": 14}, 'fleet.deadline is 14 and fleet.types[1, id "van"].available'),
        ({LORRY + "ends": ["c"]}, 'its pass from "d" cannot be left: no way leads to any of'),
        ({LORRY + "refill": GONE}, 'the streets that only "lorry" can serve need 8 in all'),
        ({LORRY + "refill": GONE, VAN + "vehicles": 2}, "9 in all, but it holds 6 (1 x 4 + 2 x 1)"),
    ],
)
def test_a_fault_is_named(refusal, changes, sentence):
    assert sentence in refusal(service(changes))


def test_each_side_of_a_street_must_be_within_reach(refusal):
    text = town_json({"streets.1.two_way": True, "streets.1.service.passes": [1, 1]})
    turns = {"forbidden_turns": [["s2", "church", "s2"]]}
    sentence = refusal(json.dumps(json.loads(text) | turns))
    assert sentence.startswith('the pass along street "s2" from "church" cannot be reached')


def test_passes_are_counted_when_loads_are_packed(refusal):
    text = town_json({"fleet.vehicles": 2, "streets.0.service.passes": 2})
    assert "3 passes need 6 or more" in refusal(text)


def test_the_passes_of_all_the_streets_are_limited(refusal):
    street = {"from": "depot", "to": "depot", "time": 1, "service": {"passes": 1000}}
    text = town_json({"streets": [street | {"id": number} for number in range(201)]})
    assert "more than 200,000 passes" in refusal(text)


@pytest.mark.parametrize(
    "changes",
    [
        breakdown("van-7"),
        {"priorities.1.before": -4},
        {"fleet.refill": {"nodes": ["c"]}, "streets.2.barred": ["lorry"]},
        {"fleet.deadline": 9, VAN + "deadline": None},
        {VAN + "ends": "Anywhere"},
    ],
)
def test_what_is_odd_but_sound_is_read(read, changes):
    assert len(read(service(changes)).streets) == 3


@pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")
def test_a_random_service_that_is_refused_has_no_plan(read):
    refused = 0
    for seed in range(200):
        try:
            read(json.dumps(scenario := random_service(seed)))
        except InputError as error:
            refused += 1
            assert optimum(scenario) == math.inf, error  # noqa: PT017
    assert refused > 10


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"fleet.vehicles": 1}, "fleet.vehicles is 1, but is ignored beside fleet.types"),
        ({LORRY + "refill.nodes": ["d", "c"]}, 'no vehicle can refill at "c"'),
    ],
)
def test_a_key_with_no_effect_gets_a_warning(read, changes, sentence):
    with pytest.warns(InputWarning, match=sentence):
        assert read(service(changes)).fleet.by_type()["van"].vehicles is None


@pytest.mark.parametrize("other", [WEEK.input, line(request("r1"))], ids=["periodic", "rescue"])
def test_other_kinds_take_a_length_but_bar_nobody(read, refusal, other):
    assert read(json.dumps(changed(other, {"streets.0.length": 5}))).streets[0].length == 5
    sentence = refusal(json.dumps(changed(other, {"streets.0.barred": ["boat"]})))
    assert sentence.endswith(f"barred is for gritting, not for a {other['kind']} scenario.")


def test_vehicles_sizes_a_fleet_of_one_type_and_no_more(read):
    lone = read(service({"fleet.types.1": GONE, "streets.1.barred": []}))
    assert load(lone, None, 3)[0].fleet.by_type()["lorry"].vehicles == 3
    with pytest.raises(InputError, match=r"has 2 types\. Set the vehicles of each in fleet\.types"):
        load(read(service()), None, 3)


def test_a_deadline_that_only_quick_service_can_keep_is_not_refused(read):
    quick = {f"streets.{index}.service": {"time": 1} for index in range(3)}
    assert read(town_json(quick | {"fleet.deadline": 3})).fleet.deadline == 3
