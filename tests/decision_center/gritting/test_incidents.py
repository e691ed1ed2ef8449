import pytest
from msgspec.structs import replace

import stormroute
from solver.model import Fleet, Refill, Service, Street, Timing
from stormroute.errors import InputWarning
from stormroute.scenario import Incident, Scenario
from tests.support.bad_nights import assert_lawful, bad_night

DUE_AT_20 = Service(1, window=(20, 20))
FORK = Scenario(
    streets=(
        Street("out", "depot", "a", 10),
        Street("short", "a", "b", 10),
        Street("long", "a", "b", 30),
        Street("work", "b", "depot", 10, service=DUE_AT_20),
    ),
    fleet=Fleet("depot", 10),
)


def petals(*demands, **fleet):
    """Loops of 10 from the depot, each best served when the one before it ends."""
    streets = (
        Street(f"p{n}", "depot", "depot", 10, service=Service(demand, window=(10 * n, 10 * n)))
        for n, demand in enumerate(demands)
    )
    return Scenario(streets=tuple(streets), fleet=Fleet("depot", fixed_cost=100, **fleet))


def closure(time, street, until=None):
    return Incident("closure", time, street=street, until=until)


def breakdown(time, vehicle):
    return Incident("breakdown", time, vehicle=vehicle)


def log(result):
    return {
        route.vehicle: [(leg.street or "refill", leg.start) for leg in route.legs]
        for route in result.routes
    }


@pytest.fixture
def night(tmp_path):
    def run(town, *incidents, window=0, **flags):
        town = replace(town, incidents=incidents)
        flags = {"planner": "vnd", "effort": 0.02, "compute": window, **flags}
        result = stormroute.run(town, window=window, **flags)
        assert_lawful(town, result, tmp_path)
        return result

    return run


def test_a_vehicle_waits_at_a_barrier_that_soon_opens(night):
    result = night(FORK, closure(5, "short", until=25))
    assert log(result) == {"v1": [("out", 0), ("short", 25), ("work", 35)]}
    assert [computation.start for computation in result.computations] == [5, 25]


@pytest.mark.parametrize("until", [100, None])
def test_a_vehicle_goes_round_a_long_closure(night, until):
    result = night(FORK, closure(5, "short", until))
    assert log(result) == {"v1": [("out", 0), ("long", 10), ("work", 40)]}


def test_a_wait_is_free_where_lateness_is(night):
    result = night(replace(FORK, timing=Timing(late=0)), closure(5, "short", until=100))
    assert log(result)["v1"][1] == ("short", 100)


def test_a_closure_unfreezes_a_leg_and_the_vehicle_waits_for_its_plan(night):
    result = night(FORK, closure(5, "short"), window=30)
    assert log(result) == {"v1": [("out", 0), ("long", 35), ("work", 65)]}


def test_a_vehicle_on_a_street_that_closes_drives_to_its_end(night):
    assert log(night(FORK, closure(15, "short"))) == log(night(FORK))


def test_a_closure_at_time_0_is_in_the_first_plan(night):
    result = night(FORK, closure(0, "short"), strategy="never")
    assert log(result) == {"v1": [("out", 0), ("long", 10), ("work", 40)]}


def test_never_is_refused_if_an_incident_comes_later(night):
    with pytest.raises(stormroute.InputError, match=r"incidents\[0\] comes later, at 5\."):
        night(FORK, closure(5, "short"), strategy="never")


def test_a_street_closed_for_good_is_left_and_its_vehicle_stranded(night, caplog):
    result = night(FORK, closure(5, "work"))
    assert (result.unserved, result.stranded) == (("work",), ("v1",))
    assert caplog.messages == [
        "Warning: at time 5, v1 is stranded: no open road leads to the depot.",
        'Warning: at time 5, street "work" will not be served: closed for good.',
    ]


def test_a_vehicle_behind_a_closure_serves_what_no_other_can_reach(night):
    assert log(night(FORK, closure(5, "out"))) == log(night(FORK))


def test_a_deadline_that_cannot_be_kept_is_missed(night):
    town = replace(FORK, fleet=Fleet("depot", 10, deadline=35))
    result = night(town, closure(5, "short"))
    assert (result.unserved, result.late_vehicles) == ((), ("v1",))


@pytest.mark.parametrize("planner", ["vnd", "search"])
@pytest.mark.parametrize("compute", ["work", "measured"])
def test_a_hopeless_deadline_does_not_double_the_window_for_ever(night, planner, compute):
    town = replace(FORK, fleet=Fleet("depot", 10, deadline=35))
    result = night(town, closure(5, "short"), window=4, compute=compute, planner=planner)
    assert (result.late_vehicles, result.overtimes) == (("v1",), 0)


def test_a_spare_takes_over_the_frozen_legs_of_a_broken_vehicle(night):
    result = night(petals(1, 1, 1, capacity=9), breakdown(5, "v1"), window=20)
    assert log(result)["v1"] == [("p0", 0)]
    assert [start for _, start in log(result)["v2"]] == [25, 35]
    assert result.computations[0].reassigned == 2


def test_short_of_salt_the_least_demand_is_left(night, caplog):
    town = petals(1, 2, 3, 4, capacity=6, vehicles=2)
    assert night(town, breakdown(0, "v2")).unserved in (("p3",), ("p0", "p2"))
    assert "too little salt" in caplog.text


def test_the_run_ends_when_the_last_vehicle_breaks_down(night):
    result = night(petals(1, 1, 1, capacity=9, vehicles=1), breakdown(5, "v1"))
    assert (result.unserved, result.stranded) == (("p1", "p2"), ())


def test_incidents_after_the_end_do_not_prolong_the_run(night):
    times = []
    night(FORK, closure(1e9, "out"), progress=lambda now, _: times.append(now))
    assert times[-1] == 30


def test_refills_let_a_vehicle_that_has_come_home_go_out_again(night):
    town = petals(5, 5, capacity=5, vehicles=2, refill=Refill(("depot",), 1000))
    spare = next(name for name, legs in log(night(town)).items() if legs == [("p1", 10)])
    assert list(log(night(town, breakdown(7, spare))).values()) == [
        [("p0", 0), ("refill", 10), ("p1", 1010)]
    ]


def test_refills_elsewhere_call_a_finished_vehicle_back_only_if_no_other_is_left(night):
    town = petals(5, 5, capacity=5, vehicles=2, refill=Refill(("store",), 1000))
    town = replace(town, streets=(*town.streets, Street("lane", "depot", "store", 1, two_way=True)))
    spare = next(name for name, legs in log(night(town)).items() if legs == [("p1", 10)])
    (legs,) = log(night(town, breakdown(7, spare))).values()
    assert [street for street, _ in legs] == ["p0", "lane", "refill", "lane", "p1"]


def test_solve_meets_incidents_only_with_hindsight(tmp_path):
    town = replace(FORK, incidents=(closure(5, "work"),))
    assert stormroute.solve(town, method="vnd").unserved == ()
    with pytest.warns(InputWarning, match="stranded|closed for good"):
        result = stormroute.solve(town, method="vnd", hindsight=True)
    assert_lawful(town, result, tmp_path)
    assert result.unserved == ("work",)


@pytest.mark.parametrize("seed", range(120))
def test_any_bad_night_ends_within_the_rules(night, seed):
    town, flags = bad_night(seed)
    night(town, *town.incidents, **flags, planner="search" if seed % 10 == 0 else "vnd")
