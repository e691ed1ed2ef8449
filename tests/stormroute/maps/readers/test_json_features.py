import json

import pytest
from pyproj import CRS

from stormroute.errors import InputError, InputWarning
from tests.support.gis import COLUMNS, TRIANGLE, outline, sides_in
from tests.support.maps import feature, geojson, left_out, line

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")
A, B = line((0, 0), (1, 0), name="A"), line((0, 0), (0, 1), (1, 0), name="B")


def esri(crs="EPSG:4326", more=None, **members):
    rows = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]
    features = [
        {"attributes": row | (more or {}), "geometry": {"paths": [side]}}
        for row, side in zip(rows, sides_in(crs), strict=True)
    ]
    return json.dumps({"features": features, **members})


@pytest.mark.parametrize(
    ("crs", "reference"),
    [
        ("EPSG:3857", {"wkid": 102100}),
        ("EPSG:2249", {"wkid": 102686}),
        ("EPSG:2249", {"wkid": 102686, "latestWkid": 2249}),
        ("EPSG:2249", {"wkt": CRS("EPSG:2249").to_wkt("WKT1_ESRI")}),
        ("EPSG:4326", {"wkid": 4326}),
    ],
)
def test_esri_json_names_its_coordinate_system(load, crs, reference):
    assert outline(load(esri(crs, spatialReference=reference))) == TRIANGLE


def test_esri_json_may_be_wrapped_and_counts_dates_in_milliseconds(load):
    page = esri(more={"Paved": 86_400_000}, fields=[{"name": "Paved", "type": "esriFieldTypeDate"}])
    town = load(f'{{"layers": [{page}]}}')
    assert outline(town) == TRIANGLE
    assert town.street_map.lines[0].tags["paved"] == "1970-01-02"


@pytest.mark.parametrize("form", ["{}\n{}\n", "\x1e{}\n\x1e{}\n", "{}\r\n\r\n{}", "[{}, {}]"])
def test_features_may_follow_one_another(load, form):
    text = form.format(json.dumps(A), json.dumps(B))
    assert load(text).scenario == load(geojson(A, B)).scenario
    with pytest.raises(InputError, match="truncated"):
        load(text[:-9])


def test_a_features_own_id_is_kept(load):
    town = load(geojson(A | {"id": "way/7"}, B | {"id": 0}))
    assert [street.source_id for street in town.scenario.streets] == ["way/7", "0"]


@pytest.mark.parametrize(
    "sign",
    [
        {"exceededTransferLimit": True},
        {"properties": {"exceededTransferLimit": True}},
        {"numberMatched": 3, "numberReturned": 2},
        {"totalFeatures": "3"},
        {"links": [{"rel": "next", "href": "page2"}]},
    ],
    ids=str,
)
def test_a_download_that_says_it_is_incomplete_is_warned_of(load, sign):
    with pytest.warns(InputWarning, match="incomplete.*it has 2 features"):
        assert len(outline(load(geojson(A, B, **sign)))) == 2


def test_esri_json_says_so_too(load):
    with pytest.warns(InputWarning, match="exceededTransferLimit"):
        load(esri(exceededTransferLimit=True))


def test_a_whole_download_is_not(load):
    load(geojson(A, B, exceededTransferLimit=False, numberMatched=2, totalFeatures="unknown"))
    load(geojson(A, exceededTransferLimit=True) + "\n" + geojson(B))


def test_a_round_number_of_features_is_suspect(load):
    with pytest.warns(InputWarning, match="exactly 1,000 features"):
        load(geojson(A, *[feature(None)] * 999))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ('{"error": {"code": 499, "message": "Token Required"}}', "server.*Token Required"),
        ("<!DOCTYPE html><html><title>504 Gateway Time-out</title>", "server.*504 Gateway"),
        ("<ows:ExceptionReport><ows:ExceptionText>No layer</ows:E", "server.*No layer"),
        (geojson(feature({"type": "Point", "coordinates": [0, 0]})), r"no lines, only points \(1"),
        (geojson(feature({"type": "MultiPolygon", "coordinates": []})), "only polygons"),
        ('{"features": [{"attributes": {}, "geometry": {"rings": []}}]}', "only polygons"),
        ('{"type": "Topology", "arcs": []}', "TopoJSON"),
        ('<a xmlns:gml="http://www.opengis.net/gml"/>', "this is GML"),
        (b"7z\xbc\xaf\x27\x1c\0", "7-Zip"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_what_is_no_street_map_is_named(load, content, complaint):
    with pytest.raises(InputError, match=complaint):
        load(content)


def test_a_layer_is_of_no_use_here(load):
    with pytest.warns(InputWarning, match='no layers, so --layer "roads" did nothing'):
        load(geojson(A), layer="roads")


@pytest.mark.parametrize(
    "packed",
    [
        {"other_tags": r'"note"=>"a \"b\", c\\","fixme"=>NULL, "access"=>"private"'},
        {"tags": {"access": "private"}},
        {"tags": '{"access": "private"}'},
    ],
    ids=str,
)
def test_packed_tags_hold(load, packed):
    town = load(geojson(A, line((0, 0), (0, 1), highway="residential", access=None, **packed)))
    assert left_out(town) == {"f2": "private or no entry"}


def test_packed_tags_hold_in_a_csv_file(load):
    rows = [
        '"LINESTRING (0 0, 0.001 0)","""oneway""=>""yes"""',
        '"LINESTRING (0 0, 0 0.001, 0.001 0)",',
    ]
    town = load("\n".join(["WKT,other_tags", *rows]))
    assert [two_way for *_, two_way in outline(town)] == [False, True]


def test_packed_tags_that_were_cut_short_are_warned_of(load):
    with pytest.warns(InputWarning, match="other_tags is cut short in 1 of"):
        town = load(geojson(line((0, 0), (1, 0), other_tags='"lanes"=>"3","onew')))
    assert town.scenario.streets[0].lanes == 3


def test_a_barrier_may_be_among_the_packed_tags_of_a_point(load):
    post = feature({"type": "Point", "coordinates": [0, 0.001]}, other_tags='"barrier"=>"bollard"')
    first, second = load(geojson(A, B, post)).scenario.streets[1:]
    assert first.target != second.origin
