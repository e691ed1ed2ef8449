import pytest
import shapely
from pyproj import Transformer

from stormroute.errors import InputError
from stormroute.maps.readers.points import PointFile, read_points
from tests.support.gis import written
from tests.support.maps import feature, geojson, saved

DEPOTS = [("Côte", (-71.1, 42.37)), ("Mill", (-71.11, 42.38))]
IN_FEET = [
    Transformer.from_crs("EPSG:4326", "EPSG:2249", always_xy=True).transform(*spot)
    for _, spot in DEPOTS
]


def read(*file, **keys):
    points = read_points(PointFile(*file, **keys))
    return [(name, (round(lon, 6), round(lat, 6))) for name, (lon, lat) in points]


def layer(path, **options):
    shapes = shapely.to_wkb(shapely.points(IN_FEET))
    return written(path, {"Name": ["Côte", "Mill"]}, shapes=shapes, kind="Point", **options)


@pytest.mark.parametrize("suffix", [".geojson", ".shp", ".gpkg", ".kml", ".fgb", ".gdb"])
def test_a_layer_is_read_in_its_own_coordinate_system(tmp_path, suffix):
    assert sorted(read(layer(tmp_path / f"depots{suffix}"))) == DEPOTS


def test_the_points_are_found_beside_lines_and_named_among_others(tmp_path):
    path = layer(written(tmp_path / "all.gpkg", layer="roads"), layer="yards")
    assert read(path) == DEPOTS
    layer(path, layer="bins")
    with pytest.raises(InputError, match=r"several layers have points. Set layer to"):
        read(path)
    assert read(path, "Yards") == DEPOTS


def test_a_sheet_is_read_as_a_spreadsheet_saves_it(tmp_path):
    text = "Our yards\r\nSite;Latitude;Longitude\r\nCôte;42,37;-71,1\r\nMill;42,38;-71,11\r\n"
    assert read(saved(tmp_path / "depots.csv", text.encode("utf-16"))) == DEPOTS


def test_a_sheet_that_is_not_in_degrees_needs_its_coordinate_system(tmp_path):
    path = saved(tmp_path / "depots.csv", "who,x,y\nCôte,{},{}".format(*IN_FEET[0]))
    with pytest.raises(InputError, match=r"cannot be placed on Earth. Beside file, set crs"):
        read(path)
    assert read(path, name_column="WHO", crs="EPSG:2249") == DEPOTS[:1]


def test_a_wrong_column_is_refused_with_the_nearest(tmp_path):
    point = feature({"type": "MultiPoint", "coordinates": [[1, 2]]}, Title="A")
    with pytest.raises(InputError, match=r'"Titel" is not in it. Did you mean "Title"?'):
        read(saved(tmp_path / "depots.json", geojson(point)), name_column="Titel")
