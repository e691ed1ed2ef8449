from agents.messages import Leg
from decision_center.gritting.front import Front
from decision_center.gritting.ledger import Costs, Ledger, Route
from decision_center.gritting.losses import Losses, losses, vehicle_warnings
from decision_center.gritting.pricing import Tariff
from solver.gritting.town import Town
from solver.model import REFILL, Fleet, Priority, Service, Street, Timing, VehicleType

HIGH = Street("high", "a", "b", 2, 3, True, service=Service(cost=5, passes=(1, 1), priority="main"))
VAN = VehicleType("van", fixed_cost=3, cost_factor=2, switch_cost=0.5, ends=("b",), shift=5)
TOWN = Town(
    [HIGH],
    Fleet("a", 9, types=(VAN, VehicleType("big", fixed_cost=10))),
    Timing(early=2),
    turn_costs=[("high", "b", "high", 7)],
    priorities=[Priority("main", after=1, late=3, rounds=2, every=10)],
)


def there(start, served=True):
    return Leg("high", "a", "b", start, start + 2, served)


def back(start, served=True):
    return Leg("high", "b", "a", start, start + 2, served)


def test_each_side_s_passes_take_its_rounds_in_order_of_time_whoever_makes_them():
    routes = {"big-1": [there(8), back(10)], "van-1": [there(0), back(2)]}
    charges = Tariff(TOWN).charges(routes, Front(None))
    assert [(each.round, *each.timing) for each in charges["van-1"] + charges["big-1"]] == [
        (0, (0, 1), 0, 0),
        (0, (0, 1), 3, 1),
        (1, (10, 11), 4, -2),
        (1, (10, 11), 0, 0),
    ]


def test_a_refill_ends_a_stretch_of_service_and_saves_the_turn():
    legs = [there(0), Leg(REFILL, "b", "b", 2, 2, False), back(2), there(4), back(6, False)]
    (charges,) = Tariff(TOWN).charges({"van-1": legs}, Front(None)).values()
    assert [each[:4] for each in charges] == [
        (0, 10, 0, 0.5),
        (0, 0, 0, 0),
        (0, 10, 0, 0.5),
        (0, 10, 0, 0),
        (6, 0, 7, 0),
    ]


def test_the_ledger_prices_each_vehicle_by_its_type_and_lists_them_by_type():
    ledger = Ledger(TOWN)
    for vehicle, leg in [("big-1", there(10)), ("big-1", back(12, False)), ("van-1", there(0))]:
        ledger.record(vehicle, leg)
    assert ledger.costs(Front(None)) == Costs(3, 15, 0, fixed=13, turns=7, switches=0.5)
    assert [route.vehicle for route in ledger.routes()] == ["van-1", "big-1"]


def test_losses_go_by_each_type_s_ends_and_shift_and_by_every_pass():
    routes = [
        Route("van-1", (there(10), back(12), there(14))),
        Route("van-2", (there(20, False),)),
        Route("big-1", (there(0, False),)),
    ]
    assert losses(TOWN, routes, (), Front(None)) == Losses(("high",), ("big-1",), ("van-1",))
    warnings = vehicle_warnings("van-1", routes[0].legs, TOWN.fleet.by_type()["van"])
    assert list(warnings) == ["van-1 is expected home after its shift."]
