import gzip
import tempfile
import zipfile

import pytest

from stormroute.errors import InputError
from stormroute.formats import limits
from tests.support.gis import TRIANGLE, contents, outline, written, zipped
from tests.support.maps import BLOCKS, geojson, line, osm, streets

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")
STREET = geojson(line((0, 0), (1, 0), name="Mill Lane"))


@pytest.fixture
def parts(tmp_path):
    (folder := tmp_path / "parts").mkdir()
    return lambda suffix, prefix="": contents(written(folder / f"town.{suffix}").parent, prefix)


@pytest.mark.parametrize("suffix", ["shp", "gdb", "gpkg", "geojson", "kml"])
def test_a_map_is_found_among_clutter(load, parts, suffix):
    clutter = {
        f"__MACOSX/data/._town.{suffix}": "x",
        "readme.txt": "x",
        "codes.csv": "a,b",
        "town.shp.xml": "<metadata/>",
    }
    assert outline(load(zipped(parts(suffix, "open data/roads/") | clutter))) == TRIANGLE


def test_layers_of_one_name_are_told_apart_by_their_folder(load, parts):
    archive = zipped(parts("shp", "2024/") | parts("shp", "2025\\"))
    with pytest.raises(InputError, match=r'"2024/town.shp", "2025/town.shp".*--layer'):
        load(archive)
    assert outline(load(archive, layer="2025/Town")) == TRIANGLE


def test_openstreetmap_may_be_zipped(load):
    assert len(streets(load(zipped({"t.osm.gz": gzip.compress(osm(BLOCKS).encode())})))) == 5


def test_an_edge_list_finds_its_nodes(load):
    edges, nodes = "from,to\na,b", "id,lon,lat\na,0,0\nb,0.001,0"
    assert outline(load(zipped({"edges.csv": edges, "nodes.csv": nodes}))) == [(None, 111, True)]


def test_nothing_is_written_outside_a_temporary_folder(load, parts, tmp_path, monkeypatch):
    (scratch := tmp_path / "a/b").mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    for prefix in ("../../", f"{tmp_path}/a/"):
        assert outline(load(zipped(parts("shp", prefix)))) == TRIANGLE
    with pytest.raises(InputError):
        load(zipped(parts("shp") | {"town.dbf": b"damaged"}))
    assert list((tmp_path / "a").rglob("*")) == [scratch]


def test_a_link_is_not_followed(load, tmp_path):
    (tmp_path / "other.geojson").write_text(STREET)
    link = zipfile.ZipInfo("town.geojson")
    link.external_attr = 0o120777 << 16
    with zipfile.ZipFile(tmp_path / "town.zip", "w") as archive:
        archive.writestr(link, str(tmp_path / "other.geojson"))
    with pytest.raises(InputError, match="has no files"):
        load((tmp_path / "town.zip").read_bytes())


def with_header(offset, value):
    """An archive with one field of its directory's entry changed."""
    data = zipped({"town.geojson": STREET})
    at = data.index(b"PK\x01\x02") + offset
    return data[:at] + value + data[at + len(value) :]


@pytest.mark.parametrize(
    ("archive", "complaint"),
    [
        (zipped({"town.geojson": STREET})[:-30], "truncated or damaged"),
        (with_header(8, b"\1"), "encrypted"),
        (with_header(24, (10).to_bytes(4, "little")), "truncated or damaged"),
        (with_header(24, (2**31).to_bytes(4, "little")), "bytes once unpacked"),
        (zipped({"town.geojson": STREET}, zipfile.ZIP_BZIP2), "other than Deflate"),
        (zipped({"xl/workbook.xml": "<a/>"}), "a spreadsheet.*CSV"),
        (zipped({"doc.kml": "<kml><NetworkLink/></kml>"}), "links to other files"),
        (zipped({"notes.txt": "x"}), r'no map.*only \["notes.txt"\]'),
        (zipped({"inner.zip": zipped({"town.geojson": STREET})}), "holds archives"),
        (zipped({"town.geojson": STREET[:-20]}), '"town.geojson": the file ends'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_archive_is_refused_with_its_cause(load, archive, complaint):
    with pytest.raises(InputError, match=rf"town\.map: .*{complaint}"):
        load(archive)


def test_too_many_members_are_refused(load, monkeypatch):
    monkeypatch.setattr(limits, "MAP_FILES", limits.Limit(2, "files"))
    with pytest.raises(InputError, match="more than 2 files"):
        load(zipped(dict.fromkeys("abc", "")))


def test_a_fault_in_a_table_names_the_member(load):
    with pytest.raises(InputError, match=r'town\.map: "Junctions.csv": line 2'):
        load(zipped({"edges.csv": "from,to\na,b", "Junctions.csv": "id,x,y\na,east,0"}))


def test_gmns_keeps_the_units_that_it_declares(load):
    tables = {
        "net/link.csv": "link_id,from_node_id,to_node_id,directed,length\n1,1,2,false,0.5",
        "net/node.csv": "node_id,x_coord,y_coord\n1,0,0\n2,2000,0",
        "net/config.csv": "dataset_name,long_length\nt,mile",
    }
    assert outline(load(zipped(tables))) == [(None, 805, True)]
