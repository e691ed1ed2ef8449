"""Plans for drivers: a territory for each vehicle, and no needless switch of the spreader."""

from collections import defaultdict

import numpy as np
import pytest
from msgspec.structs import replace

from solver.budget import Budget
from solver.gritting.encode.junctions import junctions_of
from solver.gritting.router import Router
from solver.gritting.search.segments.urgency import Urgency
from solver.gritting.situation import Situation
from solver.model import Fleet, Pass, Refill, Service, Street, Timing, VehicleType
from solver.roads.landmarks import Landmarks, lower_bound
from solver.roads.network import Network
from tests.support.problems import carrying_on

QUICK = Budget(effort=0.05)


def grid(side, service=Service(1)):  # noqa: B008
    pairs = [((x, y), (x + 1, y)) for x in range(side - 1) for y in range(side)]
    pairs += [(a[::-1], b[::-1]) for a, b in pairs]
    return [Street(f"{a}{b}", str(a), str(b), 1, two_way=True, service=service) for a, b in pairs]


def all_of(streets, **keys):
    return Situation({street.id: None for street in streets if street.service}, **keys)


def sharing(routes):
    visitors = defaultdict(set)
    for vehicle, route in enumerate(routes):
        for drive in route:
            for node in (drive.origin, drive.target) if drive.served else ():
                visitors[node].add(vehicle)
    return sum(len(each) - 1 for each in visitors.values())


def driven(routes):
    return sum(drive.end - drive.start for route in routes for drive in route)


def two_hamlets(price):
    """Each vehicle has a loop in each. Swapping two loops unshares both, and saves no driving."""
    streets = [Street("ab", "a", "b", 1), Street("bc", "b", "c", 1), Street("ca", "c", "a", 1)]
    streets += [Street(f"{n}{k}", n, n, 1, service=Service(1)) for n in "bc" for k in (1, 2)]
    parked = [[Pass(f"b{k}", "b"), Pass(f"c{k}", "c")] for k in (1, 2)]
    router = Router(streets, Fleet("a", 2, vehicles=2, territory_cost=price), Timing())
    return router, all_of(streets, parked=parked)


@pytest.mark.parametrize(("price", "shared"), [(0.4, 2), (0.6, 0)])
def test_a_re_plan_unshares_junctions_if_that_pays_for_the_handovers(price, shared):
    router, situation = two_hamlets(price)
    assert sharing(router.plan(situation, "search", Budget()).routes) == shared


def test_vnd_ignores_the_price():
    router, situation = two_hamlets(100)
    assert sharing(router.plan(situation, "vnd", Budget()).routes) == 2


def test_sharing_counts_each_vehicle_beyond_the_first():
    ends = {"ab": "ab", "bc": "bc", "bd": "bd", "loop": "dd"}
    streets = [Street(name, *pair, 1) for name, pair in ends.items()]
    junctions = junctions_of(Network(streets), [Pass(s.id, s.origin) for s in streets], 1)
    assert junctions.next_end.tolist() == [0, 2, 4, 3, 1, 6, 5, 7]
    plans = ([0, 0, 0, 0], [0, 1, 2, 2], [0, 1, 2, 0])
    assert [junctions.sharing(np.array(slots)) for slots in plans] == [0, 2, 3]


@pytest.mark.parametrize("types", [(), (VehicleType("one", 1), VehicleType("other", 1))])
def test_two_vehicles_cut_a_grid_in_two(types):
    streets = grid(6)
    fleet = Fleet("(2, 2)", 32, types=types, territory_cost=5)
    routes = Router(streets, fleet, Timing()).plan(all_of(streets), "search", QUICK).routes
    assert (len(routes), sharing(routes)) == (2, 6)


def test_threads_give_the_same_territories_on_every_run():
    streets, budget = grid(8), Budget(effort=0.05, threads=2)
    router = Router(streets, Fleet("(3, 3)", 20, switch_cost=1, territory_cost=2), Timing())
    first, again = (router.plan(all_of(streets), "search", budget).routes for _ in range(2))
    assert first == again


@pytest.mark.parametrize("seed", range(4))
def test_a_re_plan_is_never_worse_by_cost_and_sharing_together(seed):
    streets, fleet = grid(6), Fleet("(0, 0)", 22)
    first = Router(streets, fleet, Timing()).plan(all_of(streets), "vnd", Budget()).routes
    router = Router(streets, replace(fleet, territory_cost=2), Timing())
    again = router.plan(carrying_on(all_of(streets), first), "search", Budget(seed=seed)).routes
    assert driven(again) + 2 * sharing(again) <= driven(first) + 2 * sharing(first)


def test_the_cost_that_it_reports_has_true_switches_and_no_sharing():
    streets, costs = grid(4), []
    router = Router(streets, Fleet("(0, 0)", 14, switch_cost=0.5, territory_cost=3), Timing())
    budget = Budget(effort=0.05, progress=lambda _, cost: costs.append(cost))
    routes = router.plan(all_of(streets), "search", budget).routes
    flags = ["".join("s" if drive.served else " " for drive in route) for route in routes]
    assert costs[-1] == pytest.approx(driven(routes) + 0.5 * len(" ".join(flags).split()))


def test_landmarks_bound_the_drive_between_two_services_with_its_switch():
    road = [
        Street(f"r{n}", str(n), str(n + 1), 1, two_way=True, service=Service(1)) for n in range(6)
    ]
    turns = [(f"r{n}", str(node), f"r{n}") for n in range(6) for node in {n, n + 1} - {0, 6}]
    router = Router(road, Fleet("0", 9, switch_cost=10), Timing(), turns)
    network = router.encode(all_of(road)).network
    ends = network.after_service(Pass("r1", "1")), network.before_service(Pass("r4", "4"))
    assert lower_bound.py_func(Landmarks(network, ["0"]).potentials, *ends) / network.unit == 12


def test_urgent_streets_set_the_fleet_and_come_first():
    urgent = Service(1, curve=((0, 0), (2, 0), (9, 7)))
    services = [Service(1, window=(0, 100), late=1)] * 4 + [urgent] * 6
    streets = [Street(f"s{n}", "a", "a", 1, service=each) for n, each in enumerate(services)]
    encoded = Router(streets, Fleet("a", 10), Timing()).encode(all_of(streets))
    urgency = Urgency(encoded, 2 * np.arange(10))
    assert urgency.vehicles(1) == 3
    assert [b.tolist() for b in urgency.batches(np.arange(10))] == [[*range(4, 10)], [*range(4)]]


def test_a_fleet_that_is_late_everywhere_still_gets_short_routes():
    streets = grid(10, Service(1, window=(0, 5), late=50))
    fleet = Fleet("(0, 0)", 50, vehicles=2, refill=Refill(("(0, 0)",), 10))
    routes = Router(streets, fleet, Timing()).plan(all_of(streets), "search", QUICK).routes
    assert sum(not drive.served for route in routes for drive in route) < len(streets) / 2
