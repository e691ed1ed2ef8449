from datetime import UTC, datetime

import numpy as np
import pytest

from tests.support.grids import RAIN, at, read
from tests.support.outside import data


def test_the_radars_frame_and_its_cropped_copy_agree_at_helsinki():
    town = at([24.94, 24.9, 25.05], [60.17, 60.2, 60.25])
    (frame,) = read(data("weather/T_PAAH21_C_EUOC_20180824203000.hdf"), RAIN, town=town)
    (night,) = read(data("weather/helsinki_radar_opera_20180824.nc"), RAIN, town=town)
    first = np.argmax(night.values[0, :, 0] >= 0.1)
    half_past_eight = datetime(2018, 8, 24, 20, 30, tzinfo=UTC).timestamp()
    assert night.starts[first] == frame.starts[0] == half_past_eight
    assert night.values[0, first] == pytest.approx(frame.values[0, 0], abs=1e-4)


def test_aromes_running_total_first_rises_at_monaco_in_step_19():
    path = data("weather/arome_PRECIP_SE_20180501000000.grib")
    (series,) = read(path, RAIN, town=at(7.42, 43.73))
    first = np.argmax(np.diff(series.values.ravel(), prepend=0) >= 0.1)
    assert series.sampling == "accumulated"
    assert series.times[first] - series.issued.timestamp() == 19 * 3600


@pytest.mark.parametrize(
    ("name", "place", "steps"),
    [
        ("HARM_N25_20171215090000_t2m.nc", at(5.18, 52.1), 49),
        ("lombardy_t2m_20240115.grib2", at(9.19, 45.46), 73),
    ],
)
def test_celsius_that_is_labelled_kelvin_is_passed_on_as_it_is(name, place, steps):
    (series,) = read(data(f"weather/{name}"), town=place)
    assert (series.unit, series.values.shape) == ("K", (1, steps, 1))
    assert -6 < series.values.min() < series.values.max() < 9
