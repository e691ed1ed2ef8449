import tracemalloc

import numpy as np
import pyproj
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from stormroute.forecasts.grids.curvilinear import Curvilinear
from stormroute.forecasts.grids.geometry import Rectilinear
from tests.support.grids import (
    SINCE,
    TOWN,
    at,
    hours,
    lon_lat,
    netcdf,
    read,
    refusal,
    saved,
    slope,
    spoil_chunks,
)

LAMBERT = "+proj=lcc +lat_0=63 +lon_0=15 +lat_1=63 +lat_2=63 +x_0=400000 +R=6371000"
MAPPING = {
    "grid_mapping_name": "lambert_conformal_conic",
    "standard_parallel": [63.0, 63.0],
    "longitude_of_central_meridian": 15.0,
    "latitude_of_projection_origin": 63.0,
    "earth_radius": 6371000.0,
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "forecast.nc"


def assert_slope(path, town=TOWN):
    (series,) = read(path, town=town)
    assert series.values[0, 0] == pytest.approx(slope(*town), abs=1e-3)


@pytest.mark.parametrize("version", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4"])
@pytest.mark.parametrize("order", [("time", "lat", "lon"), ("lon", "time", "lat")])
@pytest.mark.parametrize("step", [1, -1])
def test_longitude_and_latitude_come_in_any_order_and_direction(path, version, order, step):
    dataset = lon_lat([24, 24.5, 25, 26][::step], [59, 60, 61][::step]).transpose(*order)
    assert_slope(saved(path, dataset, format=version))


@pytest.mark.parametrize(
    ("lon", "town"),
    [
        (np.arange(360.0), [-74.2, -73.9]),
        (np.arange(360.0), [-0.4, 0.3]),
        (np.arange(361.0), [-0.4, 0.3]),
        (np.arange(-180.0, 180), [179.6, -179.8]),
        ([0.0, 1, 2, 358, 359], [-0.4, 0.3]),
        ([178.0, 179, -180, -179], [179.6, -179.8]),
    ],
)
def test_longitudes_wrap_round_the_earth(path, lon, town):
    assert_slope(saved(path, lon_lat(lon)), at(town, [60.2, 60.3]))


def test_a_crop_across_the_seam_does_not_cover_the_rest_of_the_earth(path):
    assert refusal(saved(path, lon_lat([0.0, 1, 2, 358, 359]))) == (
        "its grid (59.00°N to 61.00°N, 2.00°W to 2.00°E) misses the town "
        "(59.97°N to 60.08°N, 24.93°E to 25.11°E). Save a forecast that covers the whole town."
    )


def test_a_grid_reaches_half_a_cell_beyond_its_last_centre(path):
    saved(path, lon_lat())
    assert read(path, town=at(26.4, 60))[0].values.item() == 272
    assert "covers only 50% of the town" in refusal(path, town=at([26.4, 26.6], [60, 60]))


def test_missing_cells_are_left_out_of_the_weights(path):
    dataset = lon_lat()
    dataset.t2m[0] = [[1, 2, np.nan], [3, np.nan, np.nan], [np.nan] * 3]
    town = at([24.5, 24.25, 25.5], [59.5, 59, 60.5])
    (series,) = read(saved(path, dataset), town=town)
    assert series.values.ravel() == pytest.approx([2, 1.25, np.nan], nan_ok=True)
    assert refusal(path, town=at(25.5, 60.5)).startswith(
        '"t2m" has only missing values at the town (60.50°N to 60.50°N, 25.50°E to 25.50°E), '
        "though the file spans 59.00°N to 61.00°N, 24.00°E to 26.00°E."
    )


def projected(proj=LAMBERT, unit="m", scale=1, spacing=2500):
    plane = pyproj.Proj(proj)
    x, y = (middle + spacing * np.arange(-8.3, 8) for middle in plane(25, 60))
    lon, lat = plane(*np.meshgrid(x, y), inverse=True)
    return xr.Dataset(
        {"t2m": (("time", "y", "x"), slope(lon, lat)[None])},
        {
            "time": ("time", [0], {"units": SINCE}),
            "x": ("x", x / scale, {"units": unit}),
            "y": ("y", y / scale, {"units": unit}),
            "lon": (("y", "x"), lon),
            "lat": (("y", "x"), lat),
        },
    )


@pytest.mark.parametrize(
    ("unit", "scale", "mapping"),
    [
        ("m", 1, MAPPING | {"false_easting": 400_000.0}),
        ("km", 1000, MAPPING | {"false_easting": 400.0}),
        ("km", 1000, {"proj4": LAMBERT}),
        ("", 1, {"proj4_params": LAMBERT}),
        ("m", 1, {"crs_wkt": pyproj.CRS(LAMBERT).to_wkt()}),
    ],
)
def test_x_and_y_are_placed_by_the_grid_mapping(path, unit, scale, mapping):
    dataset = projected(unit=unit, scale=scale).drop_vars(["lon", "lat"])
    dataset["crs"], dataset.t2m.attrs["grid_mapping"] = ((), 0, mapping), "crs"
    assert_slope(saved(path, dataset))


def test_a_projection_may_be_an_attribute_of_the_file(path):
    dataset = projected().drop_vars(["lon", "lat"])
    assert "has no longitude and latitude, nor x and y with" in refusal(saved(path, dataset))
    assert "+proj=flat" in refusal(saved(path, dataset.assign_attrs(proj4="+proj=flat")))
    assert_slope(saved(path, dataset.assign_attrs(proj4=LAMBERT)))


def test_a_rotated_pole_puts_the_grids_equator_through_the_town(path):
    # With the pole at 30°N, 155°W, the grid's origin is at 60°N, 25°E.
    rlon = rlat = np.arange(-0.25, 0.3, 0.05)
    x, y = np.radians(np.meshgrid(rlon, rlat))
    tilt = np.radians(60)
    lat = np.arcsin(np.sin(y) * np.cos(tilt) + np.cos(y) * np.cos(x) * np.sin(tilt))
    lon = 25 + np.degrees(np.arcsin(np.cos(y) * np.sin(x) / np.cos(lat)))
    pole = {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 30.0,
        "grid_north_pole_longitude": -155.0,
    }
    values = slope(lon, np.degrees(lat))[None]
    variables = {"tas": (("time", "rlat", "rlon"), values), "rotated_pole": ((), 0, pole)}
    assert_slope(netcdf(path, variables, {"rlon": rlon % 360, "rlat": rlat}))


def test_each_cell_may_have_its_own_longitude_and_latitude(path):
    assert_slope(saved(path, projected().drop_vars(["x", "y"])))
    assert "misses the town" in refusal(path, town=at(26, 60))
    assert "misses the town" in refusal(path, town=at(-155, -60))


@pytest.mark.parametrize(
    "mapping",
    [{"grid_mapping_name": "ours"}, {"proj4": LAMBERT.replace("+R=6371000", "+ellps=WGS84")}],
)
def test_a_mapping_that_is_unknown_or_wrong_gives_way_to_longitude_and_latitude(path, mapping):
    assert_slope(saved(path, projected().assign(crs=((), 0, mapping))))


def test_a_mapping_that_is_right_spares_reading_every_cells_position(path):
    chunked = {"lon": {"zlib": True, "chunksizes": (6, 6)}}
    saved(path, projected().assign_attrs(proj4=LAMBERT), encoding=chunked)
    assert spoil_chunks(path, "lon", keep=lambda row, column: row == column) == 6
    assert_slope(path)


def test_wrf_repeats_the_cells_positions_at_each_time(path):
    cells, dims = projected(), ("Time", "south_north", "west_east")
    variables = {
        name: (dims, np.broadcast_to(cells[own].values, (2, 17, 17)))
        for name, own in {"T2": "t2m", "XLONG": "lon", "XLAT": "lat"}.items()
    }
    assert_slope(netcdf(path, variables | {"XTIME": ("Time", [0, 1], {"units": SINCE})}))


@settings(max_examples=30)
@given(st.floats(-180, 180), st.floats(-85, 85), st.floats(0, 360), st.integers(0, 99))
def test_a_grid_gives_the_same_values_by_its_cells_as_by_its_projection(lon, lat, turn, seed):
    plane = pyproj.Proj(f"+proj=stere +lon_0={lon} +lat_0={lat} +R=6371000")
    random, axis = np.random.default_rng(seed), np.linspace(-20_000, 20_000, 17)
    x, y = random.uniform(-20_000, 20_000, (2, 20))

    def on_earth(x, y):
        turned = (x + 1j * y) * np.exp(1j * np.radians(turn))
        return plane(turned.real, turned.imag, inverse=True)

    values = random.random((17, 17))
    found = Curvilinear(*on_earth(*np.meshgrid(axis, axis))).stencil(at(*on_earth(x, y)))
    exact = Rectilinear(axis / 1e4, axis / 1e4).stencil(at(x / 1e4, y / 1e4))
    assert found.inside.all()
    assert found.sample(values) == pytest.approx(exact.sample(values), abs=1e-3)


def test_only_the_chunks_round_the_town_are_read(path):
    dataset = lon_lat(np.arange(0.0, 50), np.arange(35.0, 85))
    saved(path, dataset, encoding={"t2m": {"zlib": True, "chunksizes": (1, 10, 10)}})
    assert spoil_chunks(path, "t2m", keep=lambda row, column: (row, column) == (20, 20)) == 24
    assert_slope(path)
    assert "damaged" in refusal(path, town=at(5, 60))


def test_a_town_on_the_seam_takes_little_memory_from_a_global_file(path):
    dataset = lon_lat(np.arange(0, 360, 0.25), np.arange(-90, 90, 0.25))
    town = at([-0.1, 0.1], [60, 60])
    assert_slope(saved(path, dataset, format="NETCDF3_64BIT"), town)
    tracemalloc.start()
    read(path, town=town)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < dataset.t2m.nbytes / 20


STATIONS = {"lon": ("station", [24.9, 25.1]), "lat": ("station", [60.0, 60.1])}
SAMPLES = {"time": ("obs", [0, 1, 1, 2], {"units": SINCE}), "tas": ("obs", [1.0, 2, 3, 4])}


@pytest.mark.parametrize(
    "variables",
    [
        {"tas": (("station", "time"), [[1, 2, np.nan], [np.nan, 3, 4]])} | STATIONS,
        {
            "tas": (("station", "obs"), [[1, 2, np.nan], [3, 4, np.nan]]),
            "time": (("station", "obs"), [[0, 1, np.nan], [1, 2, np.nan]], {"units": SINCE}),
        }
        | STATIONS,
        {"count": ("station", [2, 2], {"sample_dimension": "obs"})} | SAMPLES | STATIONS,
        {"index": ("obs", [0, 0, 1, 1], {"instance_dimension": "station"})} | SAMPLES | STATIONS,
        {"lon": ("obs", [24.9, 24.9, 25.1, 25.1]), "lat": ("obs", [60, 60, 60.1, 60.1])} | SAMPLES,
    ],
    ids=["orthogonal", "incomplete", "contiguous", "indexed", "points"],
)
def test_stations_are_read_in_each_of_cfs_layouts(path, variables):
    (series,) = read(netcdf(path, variables, featureType="timeSeries"))
    assert np.array(series.stations).tolist() == [[24.9, 25.1], [60.0, 60.1]]
    assert hours(series.times) == [0, 1, 2]
    np.testing.assert_equal(series.values[0].T, [[1, 2, np.nan], [np.nan, 3, 4]])


@pytest.mark.parametrize("cell", [{"lon": 1, "lat": 1}, {"lon": [1], "lat": [1]}])
def test_a_single_cell_is_a_station(path, cell):
    (series,) = read(saved(path, lon_lat().isel(cell)))
    assert (np.array(series.stations).tolist(), series.values.tolist()) == ([[25], [60]], [[[270]]])


def test_of_many_scattered_cells_only_those_within_50_km_are_read(path):
    lon = np.linspace(0, 50, 5001)
    cells = {"lon": ("cell", lon), "lat": ("cell", np.full(5001, 60.0))}
    (series,) = read(netcdf(path, {"tas": (("time", "cell"), lon[None])}, cells))
    assert series.values.ravel().tolist() == series.stations.lon.tolist()
    # At 60°N, 50 km is 0.9° of longitude.
    assert series.stations.lon[[0, -1]] == pytest.approx([24.93 - 0.9, 25.11 + 0.9], abs=0.02)
