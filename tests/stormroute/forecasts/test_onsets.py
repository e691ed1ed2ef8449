import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stormroute.forecasts.choices import EVENTS
from stormroute.forecasts.onsets import Steps, onsets
from tests.support.forecasts import HOUR, hourly, onset, refused


@pytest.mark.parametrize(
    ("temperatures", "expected"),
    [
        ([3, 1, -3], 1.25),
        ([2, 0, 2], 1),
        ([-1, 2, -2], 0),
        ([3, 2, 1], None),
        ([3, None, -999, -3], 1.5),
        ([3, *[None] * 6, -4], 7),  # Too long a gap to draw a line across.
    ],
)
def test_frost_begins_where_the_line_between_readings_meets_zero(save, temperatures, expected):
    assert onset(save(hourly(t2m=temperatures))) == expected


def test_the_road_comes_before_the_air_unless_the_air_is_named(save):
    file = save(hourly(t2m=[3, 1, -1], road_temperature=[1, -1, -3]))
    assert (onset(file), onset(file, variable="t2m"), onset(file, threshold=-2)) == (0.5, 1.5, 1.5)


def test_a_frost_that_thawed_before_the_start_does_not_count(save):
    file = save(hourly(t2m=[-1, -1, 1, 1, -1]))
    assert onset(file, start="2027-01-15T01:15") == 0
    assert onset(file, start="2027-01-15T02:00") == 1.5


def test_an_amount_begins_with_its_period_and_is_spread_over_it(save):
    # 0.2 mm in three hours is less than 0.1 mm/h, and 0.3 mm is just that.
    file = save(hourly(step=3, precipitation=[0, 0.2, 0.3, 6]))
    assert (onset(file, "rain"), onset(file, "rain", threshold=2)) == (3, 6)


def test_a_missing_row_does_not_lengthen_a_period(save):
    lines = hourly(rain=[0, 0, 0, 0, 0.1, 0]).splitlines()
    assert onset(save("\n".join(lines[:3] + lines[5:])), "rain") == 3


def test_a_running_total_is_not_rain_that_goes_on(save):
    file = save(hourly(issue=0, tp=[0, 2, 2, 2, 3]))
    assert onset(file, "rain", start="2027-01-15T01:00") == 2


def test_a_rate_begins_at_its_time(save):
    assert onset(save(hourly(**{"rain (mm/h)": [0, 0, 0.5]})), "rain") == 2


def test_rain_turns_to_snow_as_the_air_freezes(save):
    assert onset(save(hourly(precipitation=[0, 1, 1, 0], t2m=[2, 1, -1, -2])), "snow") == 1.5
    assert onset(save(hourly(precipitation=[0, 1, 0, 0], t2m=[2, 1, -1, -2])), "snow") is None


def test_snowfall_counts_above_freezing(save):
    assert onset(save(hourly(snowfall=[0, 0, 0.1], t2m=[2, 2, 2])), "snow") == 1


def test_snow_needs_more_than_precipitation(save):
    rain, air = save(hourly(rain=[0, 0, 1]), "rain.csv"), save(hourly(t2m=[-1, -1, -1]))
    assert "rain.csv: snow needs snowfall, or both" in refused(rain, "snow")
    assert onset([rain, air], "snow") == 1


@settings(max_examples=60)
@given(st.lists(st.integers(-3, 6), min_size=2, max_size=8), st.integers(0, 59))
def test_frost_is_the_first_cold_second_of_the_interpolated_line(values, minutes):
    times, start = np.arange(len(values)) * float(HOUR), minutes * 60.0
    steps = Steps(times, times, np.array(values, float)[:, None])
    (found,) = onsets(EVENTS["frost"], {"air temperature": steps}, start)
    seconds = np.arange(start, times[-1] + 1)
    cold = seconds[np.interp(seconds, times, values) <= 1e-12]
    assert found == pytest.approx(cold.min(initial=np.inf), abs=1)
