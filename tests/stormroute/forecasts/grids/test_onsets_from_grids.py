"""The readers together with what joins their files and finds the onsets."""

import h5py
import numpy as np
import pytest

from tests.support.forecasts import converted, issued, lane, onset, refused
from tests.support.grids import SINCE, even, grib, message, netcdf, odim

TOWN = lane(lon=25.0)
TOTAL = {"productDefinitionTemplateNumber": 8, "paramId": 228228}


@pytest.mark.parametrize("one_file", [True, False])
def test_rain_in_the_second_half_of_a_bucket_begins_there(tmp_path, one_file):
    totals = {"0-3": 0, "0-6": 0.1, "6-9": 0.1, "6-12": 3}
    messages = [message(total, **TOTAL, stepRange=steps) for steps, total in totals.items()]
    groups = [messages] if one_file else [[each] for each in messages]
    files = [grib(tmp_path / f"part{index}", *each) for index, each in enumerate(groups)]
    assert onset(files, "rain", TOWN) == 9


def test_snow_takes_its_temperature_from_another_file(tmp_path):
    heat = [message(275.15 - step, step=step) for step in range(4)]
    rain = [message(step, **TOTAL, stepRange=f"0-{step}") for step in (1, 2, 3)]
    files = [grib(tmp_path / "heat", *heat), grib(tmp_path / "rain", *rain)]
    assert onset(files, "snow", TOWN) == 2


def test_a_mean_rate_begins_with_the_step_before_it_in_each_issue(tmp_path):
    rates = even("time step", [[0, 1], [1, 0]], units="mm/h", cell_methods="time: mean")
    times = {"time": ("time", [0, 1], {"units": SINCE}), "step": ("step", [3, 6], {"units": "h"})}
    assert issued(netcdf(tmp_path / "means", {"pr": rates}, times), "rain", TOWN) == {
        0: [3],
        1: [1],
    }


def test_radar_frames_give_the_nominal_time_of_the_first_wet_one(tmp_path):
    frames = []
    for time, rate in {"200000": 0.0, "201500": 0.05, "203000": 2.0}.items():
        frames.append(odim(tmp_path / f"frame{len(frames)}", rate))
        with h5py.File(frames[-1], "a") as file:
            file["what"].attrs["time"] = np.bytes_(time)
    assert onset(frames, "rain", TOWN) == 0.5


def test_stations_far_from_the_town_are_refused(tmp_path):
    station = {"tas": ("time", [274.0, 272], {"units": "K"}), "lon": 10.0, "lat": 60.0}
    assert "far.nc: it misses the town" in refused(
        netcdf(tmp_path / "far.nc", station), "frost", TOWN
    )


def test_a_radar_outage_is_passed_over_unless_nothing_is_left(tmp_path):
    frames = []
    for time, rate in {"200000": 0.0, "201500": -9.0, "203000": 2.0, "204500": -9.0}.items():
        frames.append(odim(tmp_path / f"frame{len(frames)}", rate, nodata=-9.0))
        with h5py.File(frames[-1], "a") as file:
            file["what"].attrs["time"] = np.bytes_(time)
    scenario, summary = converted(frames[::2], "rain", TOWN, actual=frames)
    assert scenario.weather.actual == (1800,)
    note = f"Passed over 2 files with no values at the town: {frames[1]}, {frames[3]}."
    assert any(each.startswith(note) for each in summary.notes)
    message = refused(frames[::2], "rain", TOWN, actual=frames[1::2])
    assert message.startswith(f'{frames[1]}: "RATE" has only missing values at the town')
    assert message.endswith("The other files, 1 in all, have none either.")


@pytest.mark.parametrize("dims", ["", "step"])
def test_steps_that_xarray_saved_one_to_a_file_are_one_issue(tmp_path, dims):
    files = []
    for step, heat in enumerate([3, 1, np.nan, -3]):
        own = [step] if dims else step
        times = {
            "time": ((), 0, {"units": SINCE}),
            "step": (dims.split(), own, {"units": "hours"}),
            "valid_time": (dims.split(), own, {"units": SINCE}),
        }
        t2m = even(dims, [heat] if dims else heat, units="degC")
        files.append(netcdf(tmp_path / f"step{step}.nc", {"t2m": t2m}, times))
    assert issued(files, "frost", TOWN) == {0: [1.5]}
