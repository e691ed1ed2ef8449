from agents.messages import Leg
from decision_center.gritting.status import vehicle_status
from solver.model import Service


def test_a_vehicles_night():
    legs = [Leg("a", "0", "1", 5, 10, False), Leg("b", "1", "0", 15, 20, True)]
    night = [vehicle_status(legs, now, 8, {"b": Service(3)}) for now in (0, 5, 10, 15, 20)]
    assert night == [("parked", 8), ("driving", 8), ("waiting", 8), ("gritting", 8), ("home", 5)]
