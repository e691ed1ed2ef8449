from agents.messages import Leg
from decision_center.gritting.front import Front
from decision_center.gritting.ledger import Route
from decision_center.gritting.losses import Losses, losses
from solver.gritting.town import Town
from solver.model import Fleet, Service, Street, Timing

TOWN = Town([], Fleet("depot", 10, deadline=20), Timing())


def route(vehicle, target, end, served=True):
    return Route(vehicle, (Leg(f"street of {vehicle}", "depot", target, 0, end, served),))


def test_a_vehicle_is_late_if_it_finishes_after_the_deadline():
    routes = [route("v1", "depot", 20), route("v2", "depot", 20 + 1e-9), route("v3", "depot", 21)]
    assert losses(TOWN, routes, [], Front(None)) == Losses(late_vehicles=("v3",))


def test_a_vehicle_away_from_the_depot_is_stranded_unless_it_has_broken_down():
    routes = [route("v1", "depot", 5), route("v2", "mill", 5), route("v3", "mill", 5)]
    assert losses(TOWN, routes, ["v2"], Front(None)) == Losses(stranded=("v3",))


def test_a_street_that_was_only_driven_is_unserved():
    routes = [route("v1", "depot", 5), route("v2", "depot", 5, served=False)]
    streets = [Street(f"street of v{n}", "depot", "depot", 5, service=Service()) for n in (1, 2)]
    found = losses(TOWN._replace(streets=streets), routes, [], Front(None))
    assert found == Losses(unserved=("street of v2",))
