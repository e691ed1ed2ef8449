import pytest

from agents.messages import Leg
from decision_center.gritting.front import Forecast, Front
from decision_center.gritting.ledger import Costs, Ledger, trip_demand
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Town
from solver.model import REFILL, Fleet, Service, Street, Timing

TIMING = Timing(half_window=5, early=2, late=3)
CURVE = Service(curve=((10, 5), (20, 0), (30, 20)))


@pytest.mark.parametrize(
    ("service", "start", "cost"),
    [
        (Service(), 7, 6),
        (Service(), 15, 0),
        (Service(), 24, 12),
        (Service(early=0), 7, 0),
        (Service(window=(0, 5), late=10), 7, 20),
        (CURVE, 0, 10),
        (CURVE, 25, 10),
        (CURVE, 40, 40),
    ],
)
def test_timing_cost_under_a_storm_window_of_10_to_20(service, start, cost):
    assert timing_cost(service, (10, 20), TIMING, start) == cost


def test_the_same_legs_are_priced_again_when_the_storm_changes():
    street = Street("s", "a", "a", 4, cost=5, service=Service(cost=8))
    ledger = Ledger(Town([street], Fleet("a", 9, fixed_cost=100), TIMING))
    ledger.record("v10", Leg("s", "a", "a", 0, 4, False))
    ledger.record("v2", Leg("s", "a", "a", 6, 10, True))
    assert ledger.costs(Front(None)) == Costs(travel=5, service=8, timing=0, fixed=200)
    stormy = ledger.costs(Front(Forecast(position=0, speed=1, midpoints={"s": 15})))
    assert (stormy.timing, stormy.total) == (8, 221)
    assert [route.vehicle for route in ledger.routes()] == ["v2", "v10"]


def test_a_refill_costs_nothing_and_starts_the_load_again():
    street = Street("s", "a", "a", 4, service=Service(demand=3))
    gritted, refill = Leg("s", "a", "a", 0, 4, True), Leg(REFILL, "a", "a", 4, 9, False)
    legs = [gritted, gritted, refill, gritted]
    assert [trip_demand(legs[:n], {"s": street.service}) for n in range(5)] == [0, 3, 6, 0, 3]
    ledger = Ledger(Town([street], Fleet("a", 9), TIMING))
    for leg in legs:
        ledger.record("v1", leg)
    assert ledger.costs(Front(None)) == Costs(travel=0, service=12, timing=0, fixed=0)
