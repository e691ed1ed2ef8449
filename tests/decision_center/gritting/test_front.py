import subprocess
import sys

import pytest

from agents.messages import WeatherReport
from decision_center.gritting.front import Forecast, Front, along
from decision_center.gritting.weather import onset_window
from solver.gritting.town import Town
from solver.model import Fleet, Priority, Service, Timing

FORECAST = Forecast(position=0, speed=1, midpoints={"behind": -2, "near": 2, "far": 6})


def test_headings_are_clockwise_from_north():
    assert [along(heading, 3, 4) for heading in (0, 90, 180)] == pytest.approx([4, 3, -4])


def test_a_report_moves_only_the_onsets_that_are_still_to_come():
    front = Front(FORECAST)
    assert front.onset("far") == 6
    front.update(WeatherReport(3, 0.5))
    assert [front.onset(street) for street in ("behind", "near", "far")] == [-2, 2, 9]
    assert front.last_onset() == 9
    assert front.onset("unplaced") is None


def test_the_front_moves_at_the_speed_last_reported():
    front = Front(FORECAST, [WeatherReport(3, 0.5), WeatherReport(5, 9), WeatherReport(5, 2)])
    assert [front.at(time) for time in (0, 3, 4, 6)] == [(0, 1), (3, 0.5), (3.5, 0.5), (6, 2)]


def test_with_no_forecast_no_street_is_reached():
    assert (Front(None).onset("near"), Front(None).last_onset()) == (None, 0)


def test_a_window_is_centred_on_the_onset():
    front, town = Front(FORECAST), Town([], Fleet(), Timing(half_window=1.5))
    assert onset_window(front, town, "far", Service()) == (4.5, 7.5)
    assert onset_window(front, town, "unplaced", Service()) is None


def test_a_priority_s_window_counts_from_the_onset_or_else_from_the_call_out():
    town = Town([], Fleet(), Timing(half_window=1.5), priorities=[Priority("main", after=4)])
    service = Service(priority="main")
    assert onset_window(Front(FORECAST), town, "far", service) == (4.5, 10)
    assert onset_window(Front(None), town, "far", service) == (-1.5, 4)


def test_the_weather_and_punctuality_load_no_numpy():
    modules = "decision_center.gritting.front, decision_center.gritting.punctuality"
    code = f"import sys, {modules}; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
