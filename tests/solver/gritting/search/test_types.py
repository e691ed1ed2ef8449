"""The search for short routes on road services: against a brute force, and with scarce types."""

import json
import math
from collections import Counter

import pytest

import stormroute
from solver.budget import Budget
from solver.gritting.router import Router
from solver.gritting.situation import Situation, Underway
from solver.model import Fleet, InfeasibleError, Pass, Service, Street, Timing, VehicleType
from tests.support.outside import judge
from tests.support.service_optimum import optimum
from tests.support.services import random_service

# Each of the last ones needs a refill that loads nothing: to wait at, or to escape a dear turn.
SEEDS = [*range(50), 113, 528]


def written(folder, scenario):
    path = folder / "service.json"
    path.write_text(json.dumps(scenario))
    return path


@pytest.mark.filterwarnings("ignore::stormroute.InputWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_tiny_service_gets_the_optimum_or_has_no_plan(tmp_path, seed):
    scenario = random_service(seed)
    path, best = written(tmp_path, scenario), optimum(scenario)
    if best == math.inf:
        with pytest.raises(stormroute.InputError):
            stormroute.solve(path)
    else:
        assert judge(path, stormroute.solve(path).to_dict()) == pytest.approx(best)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_threads_that_share_a_plan_call_out_no_more_of_a_type_than_there_are(tmp_path, threads):
    # A lone street at the end of each of 60 spokes. Every route would rather be a cheap truck's.
    spoke = {"from": "hub", "time": 1, "two_way": True, "service": {"demand": 1}}
    streets = [spoke | {"id": f"s{n}", "to": f"n{n}"} for n in range(60)]
    types = [{"id": "dear", "fixed_cost": 9}, {"id": "cheap", "vehicles": 7, "fixed_cost": 1}]
    fleet = {"depot": "hub", "capacity": 2, "types": types}
    path = written(tmp_path, {"format": 2, "kind": "gritting", "streets": streets, "fleet": fleet})
    result = stormroute.solve(path, threads=threads, effort=0.2).to_dict()
    used = Counter(route["vehicle"].partition("-")[0] for route in result["routes"])
    assert used == {"cheap": 7, "dear": 23}
    assert judge(path, result) == 60 * 2 + 7 * 1 + 23 * 9


def loops(count, **keys):
    return [Street(f"s{n}", "a", "a", 1, service=Service(1), **keys) for n in range(count)]


def served(solution):
    counts = (sum(drive.served for drive in route) for route in solution.routes)
    return list(zip(solution.types, counts, strict=True))


def test_one_large_truck_takes_over_from_small_ones_that_are_each_cheaper():
    small = VehicleType("small", capacity=5, fixed_cost=10)
    large = VehicleType("large", capacity=20, fixed_cost=25)
    streets = loops(20)
    router = Router(streets, Fleet("a", types=(small, large)), Timing())
    solution = router.plan(Situation({s.id: None for s in streets}), "search", Budget())
    assert served(solution) == [("large", 20)]


def test_a_vehicle_on_the_road_keeps_its_type_and_a_dear_parked_one_stays_at_home():
    dear, cheap = VehicleType("dear", fixed_cost=10), VehicleType("cheap", 1, fixed_cost=1)
    streets = loops(5)
    ways = [Pass(street.id, "a") for street in streets]
    situation = Situation(
        {street.id: None for street in streets},
        underway=[Underway(ways[0], 0, 1, ways[:2], "dear")],
        parked=[ways[2:]],
        parked_types=["dear"],
    )
    router = Router(streets, Fleet("a", 3, types=(dear, cheap)), Timing())
    solution = router.plan(situation, "search", Budget())
    assert served(solution) == [("dear", 2), ("dear", 0), ("cheap", 3)]


def test_a_street_whose_only_type_has_no_vehicle_left_gets_no_plan():
    streets = loops(2, barred=("big",))
    fleet = Fleet("a", 9, types=(VehicleType("big"), VehicleType("small")))
    situation = Situation({street.id: None for street in streets}, spares={"small": 0})
    with pytest.raises(InfeasibleError):
        Router(streets, fleet, Timing()).plan(situation, "search", Budget())
