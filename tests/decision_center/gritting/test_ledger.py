import pytest

from agents.messages import Leg
from decision_center.gritting.ledger import Costs, Ledger
from solver.gritting.timing_cost import timing_cost
from solver.model import Service, Street, Timing

TIMING = Timing(early=2, late=3)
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
    ledger = Ledger({"s": Street("s", "a", "a", 4, cost=5, service=Service(cost=8))}, TIMING, 100)
    ledger.enter("v10", Leg("s", "a", "a", 0, 4, False))
    ledger.enter("v2", Leg("s", "a", "a", 6, 10, True))
    assert ledger.costs(lambda _: None) == Costs(travel=5, service=8, timing=0, fixed=200)
    assert ledger.costs(lambda _: (10, 20)).timing == 8
    assert [route.vehicle for route in ledger.routes()] == ["v2", "v10"]
