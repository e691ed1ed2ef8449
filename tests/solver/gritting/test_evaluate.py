import math

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.gritting.timing.evaluate import price
from solver.model import Fleet, Service, Street, Timing
from tests.support.problems import Case, random_case, random_routes, seeds


@settings(max_examples=600)
@given(seeds)
def test_the_best_times_cost_what_trying_every_time_finds(seed):
    case = random_case(seed, 7, roomy=seed % 2)
    case = Case(case.streets, replace(case.fleet, vehicles=None), case.situation)
    encoded = case.router.encode(case.situation)
    encoded.problem.rules["centred"] = seed % 3 == 0
    vehicles = dict(enumerate(case.situation.underway))
    for slot, route in enumerate(random_routes(encoded, seed)):
        expected = case.route_cost([encoded.ways[task] for task in route], vehicles.get(slot))
        value, feasible = price(encoded.problem, encoded.workspace(), encoded.whole(slot, route))
        assert feasible == (expected < math.inf)
        assert (
            value == pytest.approx(expected)
            if feasible
            else value > encoded.problem.rules["penalty"]
        )


@pytest.mark.parametrize(("centred", "start"), [(False, 12), (True, 15.5)])
def test_of_equally_good_departures_the_earliest_or_the_middle_is_taken(centred, start):
    # Leaving between 12 and 19, what the first street loses in lateness the second gains.
    streets = [
        Street("out", "depot", "a", 1, service=Service(window=(10, 12))),
        Street("back", "a", "depot", 1, service=Service(window=(20, 22))),
    ]
    router = Router(streets, Fleet("depot", 1), Timing())
    encoded = router.encode(Situation({"out": None, "back": None}))
    encoded.problem.rules["centred"] = centred
    workspace = encoded.workspace()
    assert price(encoded.problem, workspace, encoded.whole(0, [0, 2])) == (7, True)
    assert workspace.chain["shift"][0] == start
