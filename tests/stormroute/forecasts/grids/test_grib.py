from datetime import timedelta

import numpy as np
import pyproj
import pytest

from stormroute.forecasts.grids.grib.messages import Message
from tests.support.grids import (
    MIDNIGHT,
    RAIN,
    SNOW,
    TOWN,
    at,
    degrees_grid,
    grib,
    hours,
    message,
    read,
    refusal,
    slope,
)

SAMPLES = ["regular_ll_sfc_grib1", "regular_ll_sfc_grib2"]
TOTAL = {"productDefinitionTemplateNumber": 8, "paramId": 228228}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "forecast.grib"


def assert_slope(path, town=TOWN):
    (series,) = read(path, town=town)
    assert series.values[0, 0] == pytest.approx(slope(*town), abs=0.005)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("lon", [(24, 27), (27, 24)])
@pytest.mark.parametrize("lat", [(59, 61), (61, 59)])
@pytest.mark.parametrize("by_column", [0, 1])
def test_every_scanning_mode_is_followed(path, sample, lon, lat, by_column):
    values = slope(*np.meshgrid(np.linspace(*lon, 4), np.linspace(*lat, 3)))
    grid = degrees_grid(lon[0], lat[0], lon[1], lat[1], 4, 3)
    values = values.T if by_column else values
    assert_slope(grib(path, message(values, sample, grid, jPointsAreConsecutive=by_column)))


def test_every_other_row_may_run_backwards(path):
    values = slope(*np.meshgrid([24, 25, 26], [61, 60, 59]))
    values[1] = values[1, ::-1].copy()
    assert_slope(grib(path, message(values, alternativeRowScanning=1)))


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(("west", "east", "width"), [(0, 359, 360), (-2, 2, 5), (-180, 180, 361)])
def test_a_town_may_lie_on_the_seam(path, sample, west, east, width):
    grid = degrees_grid(west, 61, east, 59, width, 3)
    assert_slope(grib(path, message(slope, sample, grid)), at([-0.4, 0.3], [60.1, 60.2]))


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("sample", ["reduced_gg_pl_32_grib", "regular_gg_sfc_grib"])
def test_gaussian_grids_are_interpolated_row_by_row(path, sample, edition):
    grib(path, message(slope, f"{sample}{edition}", grid={}))
    assert_slope(path)
    assert_slope(path, at([-0.4, 0.3, -70], [51.5, 51.6, -33]))


@pytest.mark.parametrize("edition", [1, 2])
def test_a_rotated_grid_lies_where_eccodes_says(path, edition):
    pole = {"latitudeOfSouthernPoleInDegrees": -35.0, "longitudeOfSouthernPoleInDegrees": 20.0}
    grid = degrees_grid(2, 4.5, 3, 5.5, 11, 11) | pole
    assert_slope(grib(path, message(slope, f"rotated_ll_sfc_grib{edition}", grid)))


def projected(kind, lat, up=1, **keys):
    return {
        "gridType": kind,
        "Ni": 20,
        "Nj": 24,
        "iScansNegatively": 0,
        "jScansPositively": up,
        "latitudeOfFirstGridPointInDegrees": lat,
        "longitudeOfFirstGridPointInDegrees": 24.4,
        "DxInMetres": 3000,
        "DyInMetres": 2500,
        **keys,
    }


CONE = {"LoVInDegrees": 15.0, "Latin1InDegrees": 63.0, "Latin2InDegrees": 63.0}


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("kind", ["lambert", "polar_stereographic"])
def test_a_projected_grid_lies_where_eccodes_says(path, sample, kind):
    keys = dict(CONE) if kind == "lambert" else {"orientationOfTheGridInDegrees": 15.0}
    if sample.endswith("2"):
        keys["LaDInDegrees"] = 63.0
    assert_slope(grib(path, message(slope, sample, projected(kind, 59.8, **keys))))


def test_an_equal_area_grid_lies_where_eccodes_says(path):
    grid = projected("lambert_azimuthal_equal_area", 59.8, standardParallelInDegrees=55.0)
    del grid["DxInMetres"], grid["DyInMetres"]
    grid |= {f"{axis}DirectionGridLengthInMillimetres": 3_000_000 for axis in "xy"}
    assert_slope(grib(path, message(slope, grid=grid, centralLongitudeInDegrees=10.0)))


def test_a_mercator_grid_lies_where_eccodes_says(path):
    grid = projected("mercator", 59.8, LaDInDegrees=60.0, orientationOfTheGridInDegrees=0.0)
    grid["DiInMetres"], grid["DjInMetres"] = grid.pop("DxInMetres"), grid.pop("DyInMetres")
    assert_slope(grib(path, message(slope, grid=grid)))


@pytest.mark.parametrize("packing", ["grid_ccsds", "grid_jpeg", "grid_complex"])
def test_values_may_be_packed_in_any_way(path, packing):
    grid = degrees_grid(24, 61, 26, 59, 9, 9)
    assert_slope(grib(path, message(slope, grid=grid, packingType=packing)))


def test_a_message_may_hold_several_fields(path):
    first, second = message(1, step=1), message(2, step=2)
    # The second's sections 4 to 7 go before the first's end. Sections 0, 1 and 3 have 109 bytes.
    both = first[:-4] + second[109:]
    (series,) = read(grib(path, both[:8], len(both).to_bytes(8), both[16:]))
    assert (hours(series.times), series.values[0, :, 0].tolist()) == ([1, 2], [1, 2])


def test_a_lambert_grid_may_run_north_to_south(path):
    plane = pyproj.Proj("+proj=lcc +lon_0=15 +lat_0=63 +lat_1=63 +lat_2=63 +R=6371229")
    x, y = plane(24.4, 60.3)
    cells = np.meshgrid(x + 3000 * np.arange(20), y - 2500 * np.arange(24))
    grid = projected("lambert", 60.3, up=0, LaDInDegrees=63.0, shapeOfTheEarth=6, **CONE)
    assert_slope(grib(path, message(slope(*plane(*cells, inverse=True)), grid=grid)))


def test_spherical_harmonics_are_refused_by_name(path):
    import eccodes

    handle = eccodes.codes_grib_new_from_samples("sh_sfc_grib2")
    grib(path, eccodes.codes_get_message(handle))
    assert 'its grid is of the type "sh"' in refusal(path, variable="t")


@pytest.mark.parametrize("sample", SAMPLES)
def test_missing_cells_are_left_out(path, sample):
    grib(path, message([1, 2, np.nan, 3, *[np.nan] * 5], sample))
    assert read(path, town=at(24.5, 60.5))[0].values.item() == pytest.approx(2)
    assert '"2t" has only missing values at the town' in refusal(path, town=at(25.5, 59.5))


def test_control_and_perturbed_members_of_each_issue_come_in_any_order(path):
    keys = {"productDefinitionTemplateNumber": 1}
    messages = [
        message(issue + step + number / 10, **keys, number=number, dataTime=issue, step=step)
        for number in (2, 0, 1)
        for step in (3, 0)
        for issue in (600, 0)
    ]
    first, second = read(grib(path, *messages))
    assert (first.issued, second.issued) == (MIDNIGHT, MIDNIGHT + timedelta(hours=6))
    assert hours(second.times) == [6, 9]
    assert first.values[:, :, 0].round(3).tolist() == [[0, 3], [0.1, 3.1], [0.2, 3.2]]


def test_analyses_are_one_series_with_no_issue(path):
    (series,) = read(grib(path, message(dataTime=0), message(dataTime=100)))
    assert (series.issued, hours(series.times)) == (None, [0, 1])


def test_steps_may_be_minutes(path):
    (series,) = read(grib(path, message(stepUnits="m", step=15), message(step=1)))
    assert hours(series.times) == [0.25, 1]


def others():
    return [
        message(1, paramId=130, typeOfLevel="isobaricInhPa", level=850),
        message(2, paramId=168),
        message(3, productDefinitionTemplateNumber=2, derivedForecast=4),
        message(4, parameterCategory=19, parameterNumber=250),
    ]


def test_only_the_wanted_variable_is_decoded(path, monkeypatch):
    decoded, values = [], Message.values

    def spy(message):
        decoded.append(message.text("shortName"))
        return values(message)

    monkeypatch.setattr(Message, "values", spy)
    surface = message(5, paramId=130, typeOfLevel="surface")
    (series,) = read(grib(path, *others(), surface, message(270)))
    assert (series.variable, series.unit, series.values[0, 0, 0]) == ("2t", "K", 270)
    assert decoded == ["2t"]
    assert [each.name for each in path.parent.iterdir()] == [path.name]


def test_when_nothing_fits_the_parameters_are_listed_as_variable_takes_them(path):
    assert refusal(grib(path, *others())).endswith(
        "from: t@850hPa (Temperature, K), 2t:derived4 (2 metre temperature, K), "
        "2d@2m (2 metre dewpoint temperature, K), 0.19.250."
    )
    for value, name in enumerate(["t@850hPa", "d2m", "2t:derived4", "0.19.250"], 1):
        assert read(path, variable=name)[0].values[0, 0, 0] == value


def test_a_parameter_that_eccodes_cannot_name_is_known_by_its_number(path):
    keys = {"centre": 99, "table2Version": 253, "indicatorOfParameter": 61}
    grib(path, message(2, SAMPLES[0], **keys, stepType="accum", stepRange="0-1"))
    (series,) = read(path, RAIN)
    assert (series.unit, series.sampling) == ("kg m**-2", "accumulated")


@pytest.mark.parametrize(("number", "quantity"), [(52, "precipitation"), (66, "snowfall")])
def test_an_accumulated_rate_is_an_amount(path, number, quantity):
    keys = {"productDefinitionTemplateNumber": 8, "parameterCategory": 1, "parameterNumber": number}
    (series,) = read(grib(path, message(2, **keys, stepType="accum", stepRange="0-1")), SNOW)
    assert (series.quantity, series.unit, series.sampling) == (quantity, "kg m**-2", "accumulated")


@pytest.mark.parametrize(
    ("steps", "sampling", "starts", "ends"),
    [
        ("0-1 0-2 0-3", "accumulated", [0, 0, 0], [1, 2, 3]),
        ("0-1 1-2 2-3", "amount", [0, 1, 2], [1, 2, 3]),
        ("0-3 0-6 6-9 6-12", "accumulated", [0, 0, 6, 6], [3, 6, 9, 12]),
        ("0-6 6-9 0-9", "accumulated", [0, 0], [6, 9]),
        ("6-12", "accumulated", [6], [12]),
    ],
)
def test_each_total_says_when_it_counts_from(path, steps, sampling, starts, ends):
    grib(path, *(message(1, **TOTAL, stepRange=each) for each in steps.split()))
    (series,) = read(path, RAIN)
    assert (series.sampling, hours(series.starts), hours(series.times)) == (sampling, starts, ends)


def test_ecmwfs_total_counts_from_the_issue_though_it_is_marked_as_an_instant(path):
    grib(path, *(message(step / 1000, SAMPLES[0], paramId=228, step=step) for step in (0, 3, 6)))
    (series,) = read(path, RAIN)
    assert (series.unit, series.sampling, hours(series.starts)) == ("m", "accumulated", [0, 0, 0])


def test_mean_rates_that_begin_together_are_taken_apart(path):
    keys = {"productDefinitionTemplateNumber": 8, "parameterCategory": 1, "parameterNumber": 7}
    means = {"0-3": 1, "0-6": 2, "6-9": 4}
    grib(path, *(message(v, **keys, stepType="avg", stepRange=s) for s, v in means.items()))
    (series,) = read(path, RAIN)
    assert (series.sampling, hours(series.starts)) == ("rate", [0, 3, 6])
    assert series.values[0, :, 0].tolist() == [1, 3, 4]
