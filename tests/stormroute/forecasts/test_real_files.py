"""The public files give the onsets that their publishers' values show."""

from datetime import datetime, timedelta

import pytest

import stormroute
from tests.support.forecasts import converted, hours, issued, lane, refused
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


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("helsinki_radar_opera_20180824.nc", "19:30"),
        ("T_PAAH21_C_EUOC_20180824203000.hdf", "20:30"),
    ],
)
def test_the_radars_rain_reaches_helsinki_at_half_past_eight(name, start):
    scenario, summary = converted(data(f"weather/{name}"), "rain", CENTRE)
    assert scenario.start == f"2018-08-24T{start}:00+00:00"
    assert clock(scenario, scenario.weather.actual[0]) == "24 20:30"
    assert "radar then serve as a forecast" in summary.forecast[-1]


def test_aromes_rain_reaches_monaco_in_its_nineteenth_hour():
    file = data("weather/arome_PRECIP_SE_20180501000000.grib")
    assert issued(file, "rain", lane(43.733, 7.42)) == {0: [18]}


@pytest.mark.parametrize(
    ("name", "town", "frost"),
    [
        ("HARM_N25_20171215090000_t2m.nc", lane(52.1, 5.18), "16 02"),
        ("lombardy_t2m_20240115.grib2", lane(45.46, 9.19), "16 02"),
    ],
)
def test_celsius_that_is_labelled_kelvin_is_refused_until_it_is_named(name, town, frost):
    file = data(f"weather/{name}")
    assert 'but the file says "K"' in refused(file, town=town)
    scenario, _ = converted(file, town=town, unit=["C"])
    assert clock(scenario, scenario.weather.actual[0]).startswith(frost)
