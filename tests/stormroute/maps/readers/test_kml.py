import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.gis import outline, zipped

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")
LINK = "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>"


def placemark(name, coordinates="0,0,5 0.001,0,5", more=""):
    shape = f"<MultiGeometry><LineString><coordinates>{coordinates}</coordinates></LineString>"
    return f"<Placemark><name>{name}</name>{more}{shape}</MultiGeometry></Placemark>"


def folder(name, *children):
    return f"<Folder><name>{name}</name>{''.join(children)}</Folder>"


def kml(*children):
    namespace = "http://earth.google.com/kml/2.1"
    return f'<kml xmlns="{namespace}"><Document>{"".join(children)}</Document></kml>'


def test_attributes_come_from_extended_data(load):
    data = '<ExtendedData><Data name="ONEWAY"><value>yes</value></Data></ExtendedData>'
    town = load(
        kml(placemark("A", more=data), placemark("B", "\n 0, 0\n\t0.0005, 0.001 0.001, 0 "))
    )
    assert outline(town) == [("A", 111, False), ("B", 248, True)]


def test_attributes_come_from_the_table_that_arcgis_writes(load):
    table = """<description><![CDATA[<html><body><table><tr style="x"><td>17</td></tr>
    <tr><td><table><tr><td>NAME</td><td>Mill &amp; Elm</td></tr>
    <tr bgcolor="#D4E4F3"><td>LANES</td>\n<td>3</td></tr>
    <tr><td>ONEWAY</td><td>&lt;Null&gt;</td></tr></table></td></tr></table>]]></description>"""
    town = load(kml(placemark("17", more=table)))
    assert outline(town) == [("Mill & Elm", 111, True)]
    assert town.scenario.streets[0].lanes == 3


@pytest.mark.parametrize("packed", [str, lambda text: zipped({"doc.kml": text, "a.png": "x"})])
def test_folders_are_layers(load, packed):
    north, south = (folder(n, placemark(n, f"0,0 0,{y}")) for n, y in (("N", 1e-3), ("S", -1e-3)))
    content = packed(kml(folder("Routes", north, south), folder("W", placemark("W"))))
    with pytest.raises(InputError, match=r'3 layers have lines: "N", "S", "W".*--layer all'):
        load(content)
    for layer, names in {"n": "N", "N,W": "NW", "routes": "NS", "all": "NSW"}.items():
        assert [name for name, *_ in outline(load(content, layer=layer))] == list(names)


def test_a_link_is_named_and_not_followed(load, tmp_path):
    (tmp_path / "more.kml").write_text(kml(placemark("B", "0,0 0,0.001")))
    with pytest.warns(InputWarning, match="NetworkLink.*incomplete"):
        assert outline(load(kml(placemark("A"), LINK))) == [("A", 111, True)]
    with pytest.raises(InputError, match="NetworkLink"):
        load(kml(LINK))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (kml(placemark("A"))[:-20], "truncated"),
        (kml(placemark("A", "0,0 east,1")), '"A" has the position "east,1"'),
        ('<!DOCTYPE k [<!ENTITY a "b">]>' + kml(placemark("&a;")), "declares entities"),
        (kml("<Placemark><Point/></Placemark>"), r"no lines.*points"),
    ],
    ids=["cut", "position", "entity", "points"],
)
def test_bad_kml_is_refused(load, content, complaint):
    with pytest.raises(InputError, match=complaint):
        load(content)
