import pytest
import shapely

from stormroute.cli.import_map import import_map
from stormroute.errors import InputError, InputWarning
from tests.support.gis import TRIANGLE, outline, town_of, written

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")


@pytest.fixture
def shp(tmp_path):
    return written(tmp_path / "town.shp")


@pytest.mark.parametrize("name", ["town.dbf", "town.prj", "town.shx", "."])
def test_any_part_or_the_folder_stands_for_the_whole(shp, name):
    assert outline(town_of(shp.parent / name)) == TRIANGLE


def test_the_parts_may_be_named_in_capitals(shp):
    for part in list(shp.parent.iterdir()):
        part.rename(part.with_name(part.name.upper() if part != shp else "Town.Shp"))
    assert outline(town_of(shp.with_name("Town.Shp"))) == TRIANGLE


@pytest.mark.parametrize("suffix", [".shx", ".cpg"])
def test_some_parts_are_not_needed(shp, suffix):
    shp.with_suffix(suffix).unlink()
    assert outline(town_of(shp)) == TRIANGLE


def test_a_missing_table_is_named(shp):
    shp.with_suffix(".dbf").unlink()
    with pytest.warns(InputWarning, match=r"\.dbf file is missing"):
        assert outline(town_of(shp))[1] == (None, 1111, True)


def test_missing_shapes_are_named(shp):
    shp.unlink()
    with pytest.raises(InputError, match=r"\.shp file, which has the lines, is missing"):
        town_of(shp.with_suffix(".dbf"))


def test_without_a_prj_only_degrees_can_be_placed(shp):
    shp.with_suffix(".prj").unlink()
    with pytest.raises(InputError, match=r"not in degrees.*\.prj.*--crs"):
        town_of(shp)
    assert outline(town_of(shp, crs="EPSG:2249")) == TRIANGLE
    written(shp, crs="EPSG:4326").with_suffix(".prj").unlink()
    assert "names no CRS" in town_of(shp).street_map.assumed[0]


@pytest.mark.parametrize(
    ("name", "encoding", "label", "language"),
    [
        ("Łąkowa", "cp1250", "1250", 0),
        ("Łąkowa", "cp1250", "ANSI 1250\r\n", 0),
        ("Łąkowa", "cp1250", None, 0xC8),
        ("Łąkowa", "iso8859-2", "88592", 0),
        ("Łąkowa", "utf-8", None, 0x57),
        ("Łąkowa", "utf-8", "1252", 0),
        ("Rue du Cœur", "cp1252", None, 0x57),
        ("Тверская", "cp1251", "Windows-1251", 0),
        ("中山路", "gbk", "GBK", 0),
    ],
)
def test_names_are_read_in_their_code_page(tmp_path, name, encoding, label, language):
    shp = written(tmp_path / "town.shp", {"name": ["x" * 20] * 3})
    table = shp.with_suffix(".dbf").read_bytes().replace(b"x" * 20, name.encode(encoding).ljust(20))
    shp.with_suffix(".dbf").write_bytes(table[:29] + bytes([language]) + table[30:])
    shp.with_suffix(".cpg").unlink()
    if label:
        shp.with_suffix(".cpg").write_text(label)
    assert outline(town_of(shp))[0][0] == name


def test_a_code_page_that_is_guessed_is_said(tmp_path):
    shp = written(tmp_path / "town.shp", encoding="cp1252")
    shp.with_suffix(".cpg").write_text("UTF-8")
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert outline(town_of(shp)) == TRIANGLE


@pytest.mark.parametrize("suffix", [".shp", ".shx", ".dbf"])
def test_a_part_that_is_cut_anywhere_is_refused(shp, suffix):
    whole = shp.with_suffix(suffix).read_bytes()
    for size in range(0, len(whole) - 1, 11):
        shp.with_suffix(suffix).write_bytes(whole[:size])
        with pytest.raises(InputError, match=rf"\{suffix} file is truncated"):
            town_of(shp)


def test_a_table_of_another_version_is_refused(shp, tmp_path):
    line = shapely.to_wkb(shapely.linestrings([[(0, 0), (1, 1)]]))
    other = written(tmp_path / "other.shp", {"name": ["a"]}, shapes=line)
    other.with_suffix(".dbf").replace(shp.with_suffix(".dbf"))
    with pytest.raises(InputError, match=r"3 shapes, but the \.dbf file has 1 row"):
        town_of(shp)


def test_polygons_are_refused_as_such(tmp_path):
    boxes = shapely.to_wkb([shapely.box(0, 0, 1, 1)] * 3)
    with pytest.raises(InputError, match=r'no lines in "town.shp" \(polygons\)'):
        town_of(written(tmp_path / "town.shp", shapes=boxes, kind="Polygon"))


@pytest.mark.parametrize("given", ["town.shp", "."])
def test_no_part_is_written_over(shp, given):
    with pytest.raises(InputError, match=r"town\.dbf: --out .* would overwrite"):
        import_map(shp.parent / given, shp.with_suffix(".dbf"))
