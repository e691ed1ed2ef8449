import pytest

from agents.messages import Leg
from decision_center.gritting.status import punctuality, vehicle_status
from solver.model import Service


@pytest.mark.parametrize(
    ("service", "storm"),
    [
        (Service(), (10, 20)),
        (Service(window=(10, 20)), (50, 60)),
        (Service(curve=((0, 9), (10, 1), (20, 1), (30, 9))), (50, 60)),
    ],
)
def test_punctuality_is_judged_by_what_prices_the_service(service, storm):
    timings = [punctuality(service, storm, start) for start in (9, 10, 20, 21)]
    assert timings == ["early", "on_time", "on_time", "late"]


def test_a_vehicles_night():
    legs = [Leg("a", "0", "1", 5, 10, False), Leg("b", "1", "0", 15, 20, True)]
    night = [vehicle_status(legs, now, 8, {"b": Service(3)}) for now in (0, 5, 10, 15, 20)]
    assert night == [("parked", 8), ("driving", 8), ("waiting", 8), ("gritting", 8), ("home", 5)]
