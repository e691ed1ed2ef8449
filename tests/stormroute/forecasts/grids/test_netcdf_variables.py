from datetime import timedelta

import netCDF4
import numpy as np
import pytest

from tests.support.grids import (
    MIDNIGHT,
    RAIN,
    SINCE,
    SNOW,
    even,
    grib,
    hours,
    lon_lat,
    message,
    netcdf,
    read,
    refusal,
    saved,
)

ISSUE = {"forecast_reference_time": ((), 0, {"units": SINCE})}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "forecast.nc"


def names(series):
    return {each.quantity: each.variable for each in series}


@pytest.mark.parametrize(
    ("name", "attributes", "quantity"),
    [
        ("v1", {"standard_name": "air_temperature"}, "air temperature"),
        ("t2m", {"standard_name": "unknown"}, "air temperature"),
        ("T_2M", {}, "air temperature"),
        ("TMP_2maboveground", {}, "air temperature"),
        ("Temperature_height_above_ground", {}, "air temperature"),
        ("v1", {"long_name": "2 metre temperature"}, "air temperature"),
        ("road_temperature", {"standard_name": "surface_temperature"}, "road temperature"),
        ("v1", {"long_name": "Road surface temperature"}, "road temperature"),
        ("v1", {"standard_name": "lwe_thickness_of_precipitation_amount"}, "precipitation"),
        ("v1", {"standard_name": "rainfall_rate"}, "precipitation"),
        ("TOT_PREC", {}, "precipitation"),
        ("APCP_surface", {}, "precipitation"),
        ("rr", {"long_name": "10 min precipitation"}, "precipitation"),
        ("v1", {"standard_name": "snowfall_flux"}, "snowfall"),
        ("snowfall_amount_acc", {}, "snowfall"),
    ],
)
def test_a_variable_is_known_by_its_names(path, name, attributes, quantity):
    netcdf(path, {"wind": even("time", [5]), name: even("time", [1], **attributes)})
    assert names(read(path, (*SNOW, "road temperature"))) == {quantity: name}


def test_the_temperature_at_2_m_is_taken_before_the_others(path):
    air = {"standard_name": "air_temperature"}
    variables = {
        "air_temperature_pl": even("time pressure", [[1, 2]], **air),
        "air_temperature_0m": even("time height0", [[3]], **air),
        "air_temperature_max": even("time height1", [[4]], **air),
        "air_temperature_2m": even("time height1", [[5]], **air),
    }
    levels = {
        "pressure": ("pressure", [850, 1000], {"units": "hPa"}),
        "height0": ("height0", [0], {"units": "m"}),
        "height1": ("height1", [2], {"units": "m"}),
    }
    assert read(netcdf(path, variables, levels))[0].values[0, 0, 0] == 5
    (named,) = read(path, variable="air_temperature_pl")
    assert named.values[0, 0, 0] == 2
    assert named.notes == ("Of 2 levels, pressure = 1000 hPa was taken.",)


@pytest.mark.parametrize(("heights", "taken"), [([0, 2, 10], 1), ([100, 50, 0], 2)])
def test_of_several_heights_2_m_or_else_the_surface_is_taken(path, heights, taken):
    netcdf(path, {"ta": even("height time", [[0], [1], [2]])}, {"height": heights})
    assert read(path)[0].values.tolist() == [[[taken] * 3]]


def test_when_nothing_fits_the_files_variables_are_listed(path):
    skin = even("time", [1], long_name="Skin temperature", units="K")
    netcdf(path, {"skt": skin, "tt": even("time", [1], standard_name="dew_point_temperature")})
    offer = "Choose with --variable from: skt (Skin temperature, K), tt (dew_point_temperature)."
    assert refusal(path) == (
        f"it has no road temperature or air temperature that is known by its name. {offer}"
    )
    assert refusal(path, variable="skin") == f'it has no variable "skin". {offer}'
    assert names(read(path, variable="SKT")) == {"road temperature": "skt"}


def test_a_named_variable_displaces_only_its_rivals(path):
    netcdf(path, {name: even("time", [1]) for name in ("sf", "tp", "t2m", "t_road")})
    assert names(read(path, variable="t2m")) == {"air temperature": "t2m"}
    assert names(read(path, SNOW, "tp")) == {"precipitation": "tp", "air temperature": "t2m"}


def test_scale_offset_and_fill_values_are_applied(path):
    packed = {"dtype": "int16", "scale_factor": 0.5, "add_offset": 270, "_FillValue": -1}
    dataset = lon_lat().isel(time=[0, 0]).assign_coords(time=("time", [0, 1], {"units": SINCE}))
    dataset.t2m[0], dataset.t2m[1] = 272.5, np.nan
    (series,) = read(saved(path, dataset, encoding={"t2m": packed}))
    np.testing.assert_equal(series.values[0, :, 0], [272.5, np.nan])


def test_a_step_that_was_never_written_is_missing(path):
    saved(path, lon_lat(), unlimited_dims=["time"], encoding={"t2m": {"_FillValue": None}})
    with netCDF4.Dataset(path, "a") as file:
        file["time"][1] = 1
    assert np.isnan(read(path)[0].values[0, :, 0]).tolist() == [False, True]


@pytest.mark.parametrize("name", ["number", "realization", "ensemble_member"])
def test_members_may_be_any_dimension(path, name):
    (series,) = read(netcdf(path, {"t2m": even(f"time {name}", [[1, 2, 3], [4, 5, 6]])}))
    assert series.values[:, :, 0].tolist() == [[1, 4], [2, 5], [3, 6]]


def test_percentiles_are_not_taken_for_members(path):
    netcdf(path, {"t2m": even("time percentile", [[1, 2, 3]])})
    assert '"t2m" has a dimension "percentile" of 3' in refusal(path)


@pytest.mark.parametrize(
    ("units", "value", "hour"),
    [
        ("seconds since 1970-01-01 00:00:00 +00:00", 1705280400, 1),
        ("Hour since 2024-01-15T00:00:00Z", 3, 3),
        ("days since 2024-1-14", 1.25, 6),
        ("minutes since 2024-01-15 00:00:00 +02:00", 180, 1),
        ("hours since 2024-01-15 00:00:00 -6:00", 1, 7),
        ("hours since 2024-01-15 00:00:00 UTC", 1, 1),
        ("hours since 1-1-1 00:00:0.0", 17733624, 0),
    ],
)
def test_times_become_utc(path, units, value, hour):
    netcdf(path, {"t2m": even("time", [1])}, {"time": ("time", [value], {"units": units})})
    (series,) = read(path)
    assert (hours(series.times), series.issued) == ([hour], None)


@pytest.mark.parametrize(
    ("attributes", "complaint"),
    [
        ({}, '"t2m" has no time'),
        ({"units": "months since 2024-01-01"}, 'has the units "months since 2024-01-01"'),
        ({"units": "hours since dusk"}, 'has the units "hours since dusk"'),
        ({"units": SINCE, "calendar": "360_day"}, 'has the calendar "360_day"'),
    ],
)
def test_times_that_are_not_real_are_refused(path, attributes, complaint):
    netcdf(path, {"t2m": even("time", [1])}, {"time": ("time", [0], attributes)})
    assert complaint in refusal(path)


@pytest.mark.parametrize(
    "coordinates",
    [
        {"time": ("run", [0, 6], {"units": SINCE}), "step": ("lead", [1, 2], {"units": "hours"})},
        {
            "reftime": ("run", [0, 6], {"units": SINCE}),
            "time": (("run", "lead"), [[1, 2], [7, 8]], {"units": SINCE}),
        },
    ],
)
def test_each_reference_time_is_an_issue(path, coordinates):
    first, second = read(netcdf(path, {"t2m": even("run lead", [[1, 2], [3, 4]])}, coordinates))
    assert (first.issued, second.issued) == (MIDNIGHT, MIDNIGHT + timedelta(hours=6))
    assert (hours(first.times), hours(second.times)) == ([1, 2], [7, 8])
    assert second.values[0, :, 0].tolist() == [3, 4]


def test_a_grib_file_reads_the_same_once_cfgrib_has_made_it_netcdf(path):
    messages = [
        message(step * (1 + number) + issue, "regular_ll_sfc_grib2", **keys)
        for issue in (0, 6)
        for number in (0, 1)
        for step in (1, 2, 3)
        for keys in [
            {
                "productDefinitionTemplateNumber": 11,
                "paramId": 228228,
                "number": number,
                "dataTime": issue * 100,
                "stepRange": f"0-{step}",
            }
        ]
    ]
    source = grib(path.with_suffix(".grib2"), *messages)
    import cfgrib

    saved(path, cfgrib.open_dataset(source, indexpath=""))
    for ours, theirs in zip(read(source, RAIN), read(path, RAIN), strict=True):
        assert (ours.issued, ours.sampling) == (theirs.issued, theirs.sampling)
        assert ours.times.tolist() == theirs.times.tolist()
        assert ours.values.shape == (2, 3, 3)
        assert ours.values == pytest.approx(theirs.values)


@pytest.mark.parametrize(
    ("bounds", "unit", "sampling"),
    [
        ([[0, 1], [1, 3]], "mm", "amount"),
        ([[0, 1], [1, 3]], "mm h-1", "rate"),
        ([[0, 1], [0, 3]], "mm", "accumulated"),
    ],
)
def test_bounds_give_each_period_though_its_time_is_in_the_middle(path, bounds, unit, sampling):
    time = ("time", np.mean(bounds, axis=1), {"units": SINCE, "bounds": "edges"})
    variables = {"pr": even("time", [1, 2], units=unit), "edges": (("time", "nv"), bounds)}
    (series,) = read(netcdf(path, variables, {"time": time}), RAIN)
    assert (series.sampling, series.unit) == (sampling, unit)
    assert np.transpose([hours(series.starts), hours(series.times)]).tolist() == bounds


@pytest.mark.parametrize(("methods", "starts"), [("", [0, 1]), ("time: mean", [-1, 0])])
def test_a_rate_holds_at_its_time_unless_it_is_a_mean(path, methods, starts):
    netcdf(path, {"pr": even("time", [1, 2], units="kg m-2 s-1", cell_methods=methods)})
    assert hours(read(path, RAIN)[0].starts) == starts


@pytest.mark.parametrize(
    ("name", "attributes", "issue", "values", "sampling"),
    [
        ("precipitation_amount_acc", {}, {}, [0, 1, 1], "accumulated"),
        ("tp", {}, ISSUE, [0, 1, 0.999], "accumulated"),
        ("tp", {}, ISSUE, [0, 1, 0], "amount"),
        ("tp", {}, {}, [0, 1, 1], "amount"),
        ("precipitation_amount", {}, ISSUE, [0, 1, 1], "amount"),
        ("precipitation_amount", {}, {}, range(8), "accumulated"),
        ("precipitation_amount", {"cell_methods": "time: sum"}, {}, range(8), "amount"),
        ("precip", {"long_name": "Accumulated over 1 hour"}, {}, [0, 1, 1], "amount"),
    ],
)
def test_without_bounds_names_and_values_tell_a_total_from_an_amount(
    path, name, attributes, issue, values, sampling
):
    netcdf(path, {name: even("time", values, units="mm", **attributes)}, issue)
    (series,) = read(path, RAIN)
    assert (series.sampling, series.starts) == (sampling, None)
    assert "has no time bounds, and was taken as" in series.notes[0]


def test_reflectivity_becomes_a_rate(path):
    (series,) = read(netcdf(path, {"dbz": even("time", [23.0103], units="dBZ")}), RAIN)
    assert (series.unit, series.values[0, 0, 0]) == ("mm/h", pytest.approx(1))
