"""The public files give the onsets that their publishers' values show."""

from datetime import datetime, timedelta

import stormroute
from tests.support.forecasts import converted, hours, issued, lane
from tests.support.outside import data

CENTRE = lane(60.17, 24.945)


def clock(scenario, onset):
    return f"{datetime.fromisoformat(scenario.start) + timedelta(seconds=onset):%d %H:%M}"


def test_helsinkis_morning_frost_never_came_and_the_evenings_did():
    files = data("weather/helsinki_meps_t2m_20190217.csv")
    observed = data("weather/helsinki_obs_t2m_20190217.csv")
    town = stormroute.read(data("towns/helsinki.json"))
    weather = converted(files, town=town, actual=observed)[0].weather
    assert hours(each.time for each in weather.forecasts) == [0, 6, 12, 18]
    first, second, third, _ = issued(files, town=CENTRE).values()
    assert sum(onset is not None and onset <= 6 for onset in first) == 9
    assert second.count(6) == 8
    assert all(16.5 < onset < 17.5 for onset in third)
    # From 273.3 K at 17:00 to 272.3 K at 18:00.
    assert set(hours(weather.actual)) == {17.15}


def test_new_yorks_snow_comes_four_hours_sooner_than_first_forecast():
    scenario, _ = converted(data("weather/nyc_openmeteo"), "snow", lane(40.71, -74.0))
    first, *_, last = forecasts = scenario.weather.forecasts
    assert scenario.start == "2026-01-24T06:00:00-05:00"
    assert hours(each.time for each in forecasts) == list(range(0, 28, 2))
    assert [clock(scenario, each.members[0][0]) for each in (first, last)] == [
        "25 09:00",
        "25 05:00",
    ]


def test_metros_road_freezes_eight_hours_before_its_air():
    file, town = data("weather/metro_roadcast_case022.xml"), lane(58.57, 23.17)
    road, air = (converted(file, town=town, variable=name)[0] for name in (None, "at"))
    assert [clock(each, each.weather.actual[0]) for each in (road, air)] == ["09 19:59", "10 03:52"]
