import subprocess

import msgspec
import pytest
from prometheus_client import generate_latest

import stormroute
from agents.messages import Leg, LegDriven, Order
from decision_center.gritting.planning import GrittingPlan
from decision_center.policy import Policy
from solver.gritting.town import Due
from stormroute.kinds.gritting import metrics
from stormroute.kinds.gritting.briefings import center_briefing
from tests.support.outside import ROOT
from tests.support.servers import tool
from tests.support.winter_service import COSTS, routes, service_night


@pytest.fixture
def measure(tmp_path):
    """The series of the service's night at a time, once the trucks have reported their legs."""

    def at(now, big="big", main="main", **plan):
        folder = service_night(tmp_path / str(now), big=big, main=main)
        scenario = stormroute.read(folder / "scenario.json")
        operation = center_briefing(scenario, Policy("never", "vnd", 0, 0)).open({})
        orders = []
        for route in routes(big):
            legs = [{"street": "", "served": False} | leg for leg in route["legs"]]
            legs = [{key: leg[key] for key in leg if key != "refill"} for leg in legs]
            orders.append(Order(route["vehicle"], 0, msgspec.convert(legs, tuple[Leg, ...])))
        operation.apply(GrittingPlan(0, 0, True, orders=tuple(orders), **plan))
        for order in orders:
            for leg in order.legs:
                if leg.end <= now:
                    operation.receive(LegDriven(order.vehicle, leg))
        return list(metrics.read(operation, now, scenario))

    return at


def values(series):
    return {
        " ".join([each.name, *labels.values()]): value
        for each in series
        for _, labels, value in each.samples
    }


def test_between_rounds_a_street_is_partly_served(measure):
    expected = {
        "streets_served on_time": 1,
        "streets_served late": 0,
        "streets_partly_served": 1,
        "streets_remaining": 2,
        "passes_served on_time": 2,
        "passes_served late": 1,
        "passes_remaining": 3,
        "vehicle_capacity small-1": 2,
        "vehicle_load_ratio small-1": 0.5,
        "vehicle_load_ratio big-1": 0,
        "type_vehicles big refilling": 1,
        "type_vehicles small gritting": 1,
        "type_vehicles spare parked": 0,
        "type_load small": 1,
        "type_cost big": 10 + 4 + 1 + 3 + 0.5,
        "type_out_seconds big": 240,
        "type_distance_meters small": 800,
        "priority_passes_served main late": 1,
        "priority_passes_remaining main": 2,
        "priority_passes_remaining ": 1,
        "priority_worst_lateness_seconds main": 60,
        "priority_worst_lateness_seconds side": 0,
    }
    seen = values(measure(5))
    assert {key: seen[key] for key in expected} == expected


def test_at_the_end_the_parts_and_the_types_add_up_and_all_are_home(measure):
    seen = values(measure(14))
    assert {key[5:]: value for key, value in seen.items() if key.startswith("cost ")} == COSTS
    assert [seen[f"type_cost {name}"] for name in ("big", "small", "spare")] == [27, 9.5, 0]
    assert (seen["streets_served on_time"], seen["streets_served late"]) == (2, 1)
    assert (seen["vehicles home"], seen["distance_meters"], seen["refills"]) == (2, 8900, 1)
    assert seen["streets_remaining"] == seen["streets_partly_served"] == 0


def test_a_street_that_loses_one_pass_is_unserved_though_others_remain(measure):
    seen = values(measure(5, abandoned={"high": "no_salt"}, forgone={"high": (Due("a", 1),)}))
    assert (seen["streets_unserved"], seen["streets_remaining"]) == (1, 1)
    assert (seen["passes_unserved"], seen["passes_remaining"]) == (1, 2)
    assert seen["priority_passes_unserved main"] == seen["priority_passes_remaining main"] == 1


def test_promtool_accepts_any_id_and_every_metric_is_in_the_manual(measure):
    families = {}
    for series in measure(14, big='a "big"\\\n{é}', main='"} 1\nup{'):
        series.add_to(families, "night")
    page = generate_latest(type("Registry", (), {"collect": lambda _: families.values()})())
    done = subprocess.run([tool("promtool"), "check", "metrics"], input=page, capture_output=True)
    assert (done.returncode, done.stdout + done.stderr) == (0, b"")
    names = [line.split()[2] for line in page.decode().splitlines() if line.startswith("# TYPE")]
    manual = (ROOT / "docs/reference/metrics.md").read_text()
    assert [name for name in names if f"`{name}`" not in manual] == []
