"""Today's routes under real weather."""

import json

import pytest

import stormroute
from tests.support.examples import TWO_FORECASTS
from tests.support.outside import judge
from tests.support.scoring import faults, scored, sheet
from tests.support.towns import GONE
from tests.support.verdicts import changed
from tests.support.weather_nights import plain_night, saved

NIGHT = json.loads(TWO_FORECASTS.read_text())
ZONES = "street,zone\nup,hills\nquay,shore\n"


@pytest.mark.parametrize(("hindsight", "leaves", "cost"), [(False, 110, 32), (True, 160, 2)])
@pytest.mark.parametrize("routes", [sheet("up"), ZONES])
def test_a_street_that_is_not_called_for_is_not_missed(tmp_path, routes, hindsight, leaves, cost):
    result = scored(tmp_path, routes, NIGHT, hindsight=hindsight, effort=0.05)
    assert [route.legs[0].start for route in result.routes] == [leaves]
    assert (faults(result), result.unserved) == ([], ())
    assert judge(tmp_path / "town.json", result.to_dict(), forecast=not hindsight) == cost


def test_a_street_that_the_weather_reaches_is_missed_and_a_false_alarm_costs_its_service(tmp_path):
    result = scored(tmp_path, sheet("quay"), NIGHT, hindsight=True)
    assert (faults(result), result.cost) == ([("not_served", "up")], 10)


def test_the_trucks_of_zones_stay_at_home_if_nothing_comes(tmp_path):
    result = scored(tmp_path, ZONES, changed(NIGHT, {"weather.actual.0": None}), hindsight=True)
    assert (result.routes, result.cost, faults(result)) == ((), 0, [])


def test_hindsight_needs_what_really_came(tmp_path):
    with pytest.raises(stormroute.InputError, match=r"town.json: weather.actual is missing"):
        scored(tmp_path, sheet("up"), changed(NIGHT, {"weather.actual": GONE}), hindsight=True)


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_for_the_members_is_scored_at_its_own_cost(tmp_path, seed):
    night = plain_night(seed, members=4, chance=0, windows=True, priorities=True, waiting=seed % 2)
    plan = stormroute.solve(saved(night, tmp_path), method="vnd")
    rows = (
        f"{route.vehicle},{order},{leg.street},{leg.origin},{'yes' if leg.served else 'no'}\n"
        for route in plan.routes
        for order, leg in enumerate(route.legs)
    )
    result = scored(tmp_path, "route,order,street,from,treats\n" + "".join(rows), night)
    assert (result.cost, faults(result)) == (pytest.approx(plan.cost), [])
