from dataclasses import replace

import numpy as np
import pytest
import xarray

from stormroute.forecasts.joining import joined
from stormroute.forecasts.model import Series
from tests.support.forecasts import HOUR, converted, hourly, hours, issued, lane, onset, stamp


def step(start, end, value, sampling):
    """A grid's file with one step."""
    times, starts = np.array([end * HOUR], float), np.array([start * HOUR], float)
    return Series("f", "tp", "precipitation", "mm", sampling, times, np.array([[[value]]]), starts)


@pytest.mark.parametrize(
    ("sampling", "values"), [("accumulated", [0.0, 6.0, 3.0]), ("rate", [0.0, 1.0, 1.0])]
)
def test_periods_that_begin_together_are_made_to_follow_each_other(sampling, values):
    periods = [(0, 3), (0, 6), (6, 9)]
    pieces = [step(*hours, value, sampling) for hours, value in zip(periods, values, strict=True)]
    field = joined(pieces[::-1], 0.0, observed=False)
    assert (hours(field.starts), field.values.ravel().tolist()) == ([0, 3, 6], [0, 2, 1])


def test_a_file_for_each_member_and_step_keeps_every_member():
    dry, later = step(0, 1, 0.0, "amount"), step(1, 2, 0.0, "amount")
    pieces = [dry, later, dry, replace(later, values=later.values + 1)]
    assert joined(pieces, 0.0, observed=False).values[..., 0].tolist() == [[0, 0], [0, 1]]


def test_a_later_file_of_observations_corrects_an_earlier(save):
    observed = [save(hourly(t2m=[3, 1, -1])), save(hourly(2, t2m=[-3]))]
    assert onset(save(hourly(t2m=[1, -1])), actual=observed) == 1.25


def test_analyses_that_are_each_issued_at_their_own_time_are_one_record(save):
    assert issued([save(hourly(n, issue=n, t2m=[t])) for n, t in enumerate([1, -1])]) == {0: [0.5]}


@pytest.fixture
def grid(tmp_path):
    """Two cells of 11 km. The southern freezes at 01:00 and the northern at 03:00."""
    heat = np.array([[[1.0] * 2, [3.0] * 2]]) - np.arange(5)[:, None, None]
    coordinates = {
        "time": np.array([stamp(hour) for hour in range(5)], "datetime64[ns]"),
        "lat": ("lat", [60.0, 60.1], {"units": "degrees_north"}),
        "lon": ("lon", [9.9, 10.1], {"units": "degrees_east"}),
    }
    variable = ("time", "lat", "lon"), heat, {"units": "degC", "standard_name": "air_temperature"}
    xarray.Dataset({"t2m": variable}, coordinates).to_netcdf(tmp_path / "grid.nc")
    return tmp_path / "grid.nc"


def test_a_frost_crosses_a_coarse_grid_smoothly(grid):
    weather = converted(grid, town=lane(streets=11))[0].weather
    expected = [HOUR * (1 + 2 * (street + 0.5) / 11.1195) for street in range(11)]
    assert weather.actual == pytest.approx(expected, abs=15 + 33)  # Rounding, and 50 m of lattice.
    assert {onset % 30 for onset in weather.actual} == {0}


def test_stations_and_a_grid_share_the_lattice(grid, save):
    stations = [save(hourly(t2m=[1, -1])), save(hourly(at=(60.036, 10), t2m=[1, -3]))]
    weather = converted(grid, town=lane(streets=4), actual=stations)[0].weather
    assert hours(weather.actual) == [0.5, 0.5, 0.25, 0.25]
