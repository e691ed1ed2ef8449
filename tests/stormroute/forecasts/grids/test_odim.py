import h5py
import numpy as np
import pytest

from tests.support.grids import RAIN, TOWN, at, hours, odim, read, refusal, slope, spoil_chunks

PACKED = {"gain": 0.5, "offset": -32.0, "nodata": 255.0, "undetect": 0.0}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "radar.h5"


def test_rows_run_south_from_the_outer_corner(path):
    (series,) = read(odim(path, slope), RAIN)
    assert series.values[0, 0] == pytest.approx(slope(*TOWN), abs=1e-3)


def test_two_corners_are_enough_to_place_the_pixels(path):
    with h5py.File(odim(path, slope), "a") as file:
        del file["where"].attrs["UL_lon"]
        file.move("where", "dataset1/where")
    assert read(path, RAIN)[0].values[0, 0] == pytest.approx(slope(*TOWN), abs=1e-3)


@pytest.mark.parametrize("level", ["", "dataset1", "dataset1/data1"])
def test_gain_and_offset_are_found_at_any_level(path, level):
    (series,) = read(odim(path, np.uint8(70), level=level, **PACKED), RAIN)
    assert series.values.tolist() == [[[3, 3, 3]]]


@pytest.mark.parametrize(
    ("quantity", "unit", "sampling", "minutes"),
    [("RATE", "mm/h", "rate", [30, 30]), ("ACRR", "mm", "amount", [20, 35])],
)
def test_a_rate_holds_at_the_nominal_time_and_an_amount_over_its_period(
    path, quantity, unit, sampling, minutes
):
    (series,) = read(odim(path, 1.0, quantity), RAIN)
    assert (series.unit, series.sampling, series.issued) == (unit, sampling, None)
    assert hours(series.starts) + hours(series.times) == pytest.approx(20 + np.divide(minutes, 60))


def test_reflectivity_becomes_a_rate_before_it_is_blended(path):
    # 39 dBZ is 10 mm/h, in the western half. The town's middle is half way to the dry east.
    stored = np.repeat(np.uint8([142, 0]), 10)
    (series,) = read(odim(path, stored, "DBZH", **PACKED), RAIN, town=at([24.8, 25], [60, 60]))
    assert series.values[0, 0] == pytest.approx([10, 5], abs=0.02)
    assert (series.unit, "Marshall-Palmer" in series.notes[0]) == ("mm/h", True)


def test_undetect_is_dry_and_nodata_is_missing(path):
    assert read(odim(path, np.uint8(0), **PACKED), RAIN)[0].values.tolist() == [[[0, 0, 0]]]
    assert "has only missing values" in refusal(odim(path, np.uint8(255), **PACKED), RAIN)


def test_datasets_of_different_times_are_a_series(path):
    with h5py.File(odim(path, 1.0), "a") as file:
        file.copy("dataset1", "dataset2")
        file["dataset2/what"].attrs["endtime"] = "210500"
        file["dataset2/data1/data"][:] = 2
    (series,) = read(path, RAIN)
    assert (np.diff(series.times).tolist(), series.values[0, :, 0].tolist()) == ([1800], [1, 2])


def test_only_the_chunks_round_the_town_are_read(path):
    odim(path, slope, size=50)
    middle = lambda row, column: (row, column) == (20, 20)  # noqa: E731
    assert spoil_chunks(path, "dataset1/data1/data", keep=middle) == 24
    assert read(path, RAIN, town=at(25, 60))[0].values.item() == pytest.approx(270, abs=1e-3)
    assert "damaged" in refusal(path, RAIN, town=at(25.5, 60))


def test_what_is_no_map_of_rain_is_refused_by_name(path):
    assert "it is a polar volume (ODIM object PVOL)" in refusal(odim(path, 1.0, kind="PVOL"), RAIN)
    assert refusal(odim(path, 1.0, "VRADH"), RAIN).endswith("--variable from: VRADH.")
    assert "no road temperature or air temperature" in refusal(odim(path, 1.0))
    with h5py.File(path, "a") as file:
        del file["where"].attrs["projdef"]
    assert "it has no where/projdef" in refusal(path, RAIN)
