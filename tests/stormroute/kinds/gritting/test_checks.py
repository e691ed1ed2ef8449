import math

import numpy as np
import pytest
from msgspec.structs import replace

from solver.model import Fleet
from stormroute.errors import InputError
from stormroute.kinds.reading import validate
from tests.support.towns import GONE, town_json

CURVE = "streets.0.service.curve"


def test_a_heavy_street_is_told_where_what_and_what_to_do(refusal):
    text = town_json({"streets.0.name": "Mill Lane", "streets.0.service.demand": 18})
    assert refusal(text) == (
        'street "Mill Lane" (s1) needs 18, but a vehicle holds 10. '
        "Raise fleet.capacity or split the street."
    )


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"streets.0.to": "depot"}, 'street "s2" cannot be reached from the depot'),
        ({"streets.2.to": "mill"}, 'street "s1" cannot be left'),
        ({"fleet.vehicles": 1}, "the streets need 12 in all, but it holds 10 (1 x 10)"),
        ({"fleet.vehicles": 2, "streets.2.service": {"demand": 6}}, "3 streets need 6 or more"),
        ({"fleet.deadline": 11}, "takes at least 12, but fleet.deadline is 11"),
        ({"streets.0.to": "mil"}, 'ends at the unknown node "mil". Did you mean "mill"?'),
        ({"fleet.depot": "DEPOT"}, 'Did you mean "depot"?'),
        ({"fleet.depot": "yard"}, 'fleet.depot is the unknown node "yard"'),
        ({"streets.2.id": "s1"}, 'the id "s1" is repeated, in streets[0] and streets[2]'),
        ({"nodes.0.id": 1, "nodes.1.id": "1"}, 'the id "1" is repeated, in nodes[0]'),
        ({"streets.0.id": ""}, "streets[0] has an empty id"),
        ({"streets": []}, "streets is empty"),
        ({"storm.speed": 0}, "storm.speed is 0, but must be positive"),
        ({"storm.speed": 1e-300}, "storm.speed is 1e-300, but must be at least"),
        ({"storm.reports.1.speed": -1}, "storm.reports[1].speed is -1, but must be positive"),
        ({"storm.reports.0.time": -1}, "storm.reports[0].time is -1"),
        ({"storm.reports.1.time": 1}, "List the reports in order of time"),
        ({"nodes": GONE}, 'the storm needs coordinates to reach street "s1"'),
        ({"nodes.1.y": GONE}, 'node "mill" has half a position'),
        ({"nodes.1.lon": 45, "nodes.1.lat": -173}, "not degrees on Earth"),
        ({"streets.2.time": -5}, 'street "s3": time is -5, but must not be negative'),
        ({"streets.0.service.late": -1}, "service.late is -1"),
        ({"fleet.capacity": 0}, "fleet.capacity is 0"),
        ({"fleet.vehicles": 0}, "fleet.vehicles is 0"),
        ({"seconds_per_unit": 0}, "seconds_per_unit is 0"),
        ({"timing": {"half_window": -1}}, "timing.half_window is -1"),
        ({"decision": {"compute": -1}}, "decision.compute is -1"),
        ({"streets.0.service.window": [5, 2]}, "[5, 2], which closes before it opens"),
        ({CURVE: [[0, 1]]}, "at least two points"),
        ({CURVE: [[2, 1], [2, 3]]}, "its times must increase"),
        ({CURVE: [[0, 1], [1, -2], [2, 0]]}, "is -2 at time 1"),
        ({CURVE: [[4, 0], [5, 1]]}, "is -4 at time 0"),
        ({CURVE: [[0, 9], [5, 8]]}, "turns negative later"),
        ({CURVE: [[0, 0], [1, 1]], "streets.0.service.window": [1, 2]}, "both curve and window"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused_with_the_cause(refusal, changes, sentence):
    assert sentence in refusal(town_json(changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"fleet.deadline": 12},
        {"fleet.capacity": 6},
        {"fleet.vehicles": 1, "fleet.capacity": 12},
        {
            "fleet": {"depot": "depot", "capacity": 0.3, "vehicles": 1},
            "streets.0.service.demand": 0.1,
            "streets.1.service.demand": 0.2,
        },
        {"streets.2.to": "church", "streets.0.two_way": True, "streets.1.two_way": True},
        {CURVE: [[-5, -5], [1, 1]]},
        {"nodes": GONE, CURVE: [[0, 3], [1, 0], [2, 0]], "streets.1.service.window": [2, 2]},
    ],
)
def test_a_scenario_on_the_edge_is_accepted(read, changes):
    assert len(read(town_json(changes)).streets) == 3


def test_a_scenario_built_in_python_is_held_to_the_same_rules(read):
    scenario = read(town_json())
    validate(replace(scenario, fleet=Fleet("depot", np.float64(10), np.int64(2))))
    with pytest.raises(InputError, match=r"mine: fleet\.capacity is NaN"):
        validate(replace(scenario, fleet=Fleet("depot", math.nan)), "mine")
    with pytest.raises(InputError, match="a vehicle holds 5"):
        validate(replace(scenario, fleet=Fleet("depot", 5)))
    with pytest.raises(InputError, match=r"fleet\.depot is 1, but must be text"):
        validate(replace(scenario, fleet=Fleet(1, 10)))
