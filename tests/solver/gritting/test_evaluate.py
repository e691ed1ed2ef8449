import math

import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.gritting.timing.evaluate import price
from solver.model import Fleet, Refill, Service, Street, Timing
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


def priced(streets, fleet, route, timing=None):
    situation = Situation(dict.fromkeys(street.id for street in streets))
    encoded = Router(streets, fleet, timing or Timing()).encode(situation)
    return price(encoded.problem, encoded.workspace(), encoded.whole(0, route))


def loops(**windows):
    return [Street(name, "a", "a", 2, service=Service(1, window=w)) for name, w in windows.items()]


@pytest.mark.parametrize(("deadline", "feasible"), [(4, True), (3.99, False)])
def test_a_vehicle_may_be_home_at_the_deadline_and_no_later(deadline, feasible):
    assert priced(loops(x=None, y=None), Fleet("a", 9, deadline=deadline), [0, 2])[1] == feasible


def test_a_service_with_no_slopes_of_its_own_takes_each_from_the_timing():
    fleet, timing = Fleet("a", 9, deadline=2), Timing(early=2, late=7)
    assert priced(loops(x=(-3, -3)), fleet, [0], timing) == (3 * 7, True)
    assert priced(loops(x=(5, 5)), fleet, [0], timing) == (5 * 2, True)


@pytest.mark.parametrize(("capacity", "feasible"), [(2, True), (1.99, False)])
def test_each_trip_between_refills_keeps_to_the_capacity(capacity, feasible):
    fleet, refill = Fleet("a", capacity, refill=Refill(("a",))), 8
    assert priced(loops(x=None, y=None, z=None), fleet, [0, 2, refill, 4])[1] == feasible


def test_a_vehicle_may_wait_after_a_refill_and_nowhere_else():
    streets, fleet, refill = loops(x=(0, 0), y=(12, 12)), Fleet("a", 9, refill=Refill(("a",))), 6
    assert priced(streets, fleet, [0, refill, 2]) == (0, True)
    assert priced(streets, fleet, [0, 2]) == (10, True)


def test_a_one_way_street_has_one_task():
    streets = [Street("ab", "a", "b", 1, service=Service()), Street("ba", "b", "a", 1)]
    encoded = Router(streets, Fleet("a", 1), Timing()).encode(Situation({"ab": None}))
    assert encoded.problem.tasks["allowed"][:2].tolist() == [True, False]
