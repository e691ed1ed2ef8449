import sqlite3
import struct
from contextlib import closing

import numpy as np
import pytest
import shapely

from stormroute.errors import InputError, InputWarning
from stormroute.formats import limits
from stormroute.maps.choices import Choices
from stormroute.maps.readers.reading import read_map
from tests.support.gis import COLUMNS, NAMES, SIDES, TRIANGLE, outline, town_of, written

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")
BINARY = ["shp", "gpkg", "gdb", "fgb"]
IN_ORDER = {"fgb": {"SPATIAL_INDEX": "NO"}}


@pytest.mark.parametrize("suffix", [*BINARY, "geojson", "geojsonl", "geojsons", "kml"])
def test_every_format_gives_the_same_streets(tmp_path, suffix):
    town = town_of(written(tmp_path / f"town.{suffix}", **IN_ORDER.get(suffix, {})))
    assert outline(town) == TRIANGLE
    assert [street.id for street in town.scenario.streets] == ["f1", "f2", "f3"]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("suffix", [*BINARY, "geojson"])
def test_every_format_gives_the_same_tags(tmp_path, suffix):
    columns = {
        "lanes": np.array([2, 0, 1], "int32"),
        "width": np.array([7.0, 0, 6.25], "float32"),
        "lit": np.array([True, False, False]),
        "paved": np.array(["2020-01-31"] * 3, "datetime64[D]"),
    }
    gaps = [np.array([False, True, False])] * 4
    path = written(tmp_path / f"t.{suffix}", columns, field_mask=gaps, **IN_ORDER.get(suffix, {}))
    yes, no = ("1", "0") if suffix == "gdb" else ("True", "False")  # It has no booleans.
    tags = [line.tags for line in read_map(path, Choices()).lines]
    assert [{key: each[key] for key in columns if key in each} for each in tags] == [
        {"lanes": "2", "width": "7", "lit": yes, "paved": "2020-01-31"},
        {},
        {"lanes": "1", "width": "6.25", "lit": no, "paved": "2020-01-31"},
    ]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:26986+5703", "ESRI:102686"])
@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_a_file_has_its_own_coordinate_system(tmp_path, suffix, crs):
    assert outline(town_of(written(tmp_path / f"town.{suffix}", crs=crs))) == TRIANGLE


def test_the_flag_outranks_the_files_coordinate_system(tmp_path):
    shapes = shapely.to_wkb(shapely.linestrings(SIDES))
    assert (
        outline(town_of(written(tmp_path / "t.gpkg", shapes=shapes), crs="EPSG:4326")) == TRIANGLE
    )


def test_heights_are_dropped(tmp_path):
    shapes = shapely.to_wkb(shapely.force_3d(shapely.linestrings(SIDES), 900))
    path = written(tmp_path / "town.shp", crs="EPSG:4326", shapes=shapes, kind="LineString Z")
    assert outline(town_of(path)) == TRIANGLE


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("suffix", ["gpkg", "gdb"])
def test_a_curve_is_followed(tmp_path, suffix):
    half_circle = struct.pack("<BII6d", 1, 8, 3, 500_000, 0, 500_100, 100, 500_200, 0)
    path = tmp_path / f"town.{suffix}"
    written(path, {"name": ["Bow"]}, "EPSG:32631", [half_circle], "LineString")
    assert outline(town_of(path)) == [("Bow", 314, True)]


def test_an_id_column_that_is_the_tables_key_is_kept(tmp_path):
    columns = COLUMNS | {"OBJECTID": np.array([7, 8, 12])}
    town = town_of(written(tmp_path / "town.gpkg", columns, FID="OBJECTID"))
    assert [street.source_id for street in town.scenario.streets] == ["7", "8", "12"]


@pytest.fixture
def layered(tmp_path):
    path = written(tmp_path / "town.gpkg", layer="Streets")
    points = shapely.to_wkb(shapely.points([(0, 0)] * 3))
    return written(path, shapes=points, kind="Point", layer="bins")


def test_the_only_layer_of_lines_is_taken_and_named(layered):
    town = town_of(layered)
    assert outline(town) == TRIANGLE
    assert 'layer: "Streets", and not "bins" (points) (--layer)' in town.street_map.assumed


@pytest.mark.parametrize(
    ("layer", "complaint"),
    [
        (None, '2 layers have lines: "Streets", "rivers".*--layer'),
        ("street", 'no layer "street". Did you mean "Streets"'),
        ("bins", r'no lines in "bins" \(points\)'),
    ],
)
def test_one_of_several_layers_must_be_named(layered, layer, complaint):
    written(layered, {"name": ["Brook"] * 3}, layer="rivers")
    assert outline(town_of(layered, layer="STREETS")) == TRIANGLE
    with pytest.raises(InputError, match=complaint):
        town_of(layered, layer=layer)


def test_an_empty_layer_or_one_that_has_only_points_is_no_rival(layered):
    written(layered, {}, shapes=[], layer="spare")
    written(layered, {}, shapes=[shapely.Point(0, 0).wkb], kind="Unknown", layer="signs")
    assert outline(town_of(layered)) == TRIANGLE


def test_a_flag_for_edge_lists_is_refused(layered):
    with pytest.raises(InputError, match="only for a CSV edge list"):
        town_of(layered, nodes=layered)


def test_a_view_is_never_run(layered):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"
    with closing(sqlite3.connect(layered, isolation_level=None)) as database:
        database.execute(f"CREATE VIEW v AS {endless}")
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('v', 'attributes')"
        )
    with pytest.warns(InputWarning, match=r'SQL views are not read: \["v"\]'):
        assert outline(town_of(layered)) == TRIANGLE


def test_edits_that_another_program_has_not_yet_merged_are_read(layered):
    with closing(sqlite3.connect(layered, isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("DELETE FROM Streets WHERE fid = 2")
        assert [name for name, *_ in outline(town_of(layered))] == NAMES[::2]


@pytest.mark.parametrize("suffix", ["gpkg", "fgb", "gdb"])
@pytest.mark.parametrize("lost", [1, 30, 200])
def test_a_truncated_file_never_passes_for_whole(tmp_path, suffix, lost):
    path = written(tmp_path / f"town.{suffix}")
    part = max(path.glob("*.gdbtable")) if path.is_dir() else path
    part.write_bytes(part.read_bytes()[:-lost])
    with pytest.raises(InputError, match="truncated or damaged"):
        town_of(path)


@pytest.mark.parametrize("limit", ["MAP_LINES", "MAP_POINTS", "MAP_CELLS", "MAP_DATABASES"])
def test_a_layer_past_a_limit_is_refused(layered, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, limits.Limit(0, "things"))
    with pytest.raises(InputError, match="more than 0 things"):
        town_of(layered)


@pytest.mark.parametrize("name", ["a!b.gpkg", "zip:town.gpkg", "town.zip", "town"])
def test_a_files_name_means_nothing_to_gdal(layered, name):
    assert outline(town_of(layered.rename(layered.with_name(name)))) == TRIANGLE


@pytest.mark.parametrize("name", ["town.vrt", "town.gpkg", "town.shp", "town.fgb"])
def test_a_file_cannot_point_to_another(layered, tmp_path, name):
    (folder := tmp_path / "other").mkdir()
    (folder / name).write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="Streets"><SrcDataSource>{layered}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    for given in (folder, folder / name):
        with pytest.raises(InputError, match=r"damaged|no map|this XML is neither"):
            town_of(given)
