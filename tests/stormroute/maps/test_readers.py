import bz2
import gzip

import osmium
import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.formats import limits
from tests.support.maps import BLOCKS, feature, geojson, left_out, line, osm, saved, streets

OSM = osm(BLOCKS, {1: {"name": "Côte"}})
EDGES = "from,to,length_m,name\na,b,120.5,Côte\nb,c,80,Mill Lane\n"
NODES = "id,x,y\na,0,0\nb,120.5,0\nc,120.5,80\n"
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
<key id="n" for="edge" attr.name="name"/><key id="o" for="edge" attr.name="oneway"/>
<key id="g" for="edge" attr.name="geometry"/><key id="c" for="graph" attr.name="crs"/>
<graph edgedefault="directed">
<node id="a"><data key="x">500000</data><data key="y">0</data></node>
<node id="b"><data key="x">500100</data><data key="y">0</data></node>
<edge source="a" target="b"><data key="n">['Côte', 'Mill']</data><data key="o">False</data></edge>
<edge source="b" target="a"><data key="o">False</data></edge>
<edge source="b" target="a"><data key="o">True</data>
<data key="g">LINESTRING (500100 0, 500050 50, 500000 0)</data></edge>
<data key="c">epsg:32631</data>
</graph></graphml>
"""
SAMPLES = [OSM, GRAPHML, EDGES, geojson(line((0, 0), (1, 0), name="Côte"))]


@pytest.mark.parametrize("text", SAMPLES, ids=["osm", "graphml", "csv", "geojson"])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: "\r\n" + text.replace("\n", "\r\n\r\n"),
        lambda text: gzip.compress(text.encode()),
        lambda text: bz2.compress(text.encode()),
    ],
)
@pytest.mark.filterwarnings("ignore:.*is not UTF-8")
def test_a_map_reads_the_same_however_it_was_saved(load, text, save):
    assert load(save(text)).scenario == load(text).scenario


def test_a_declared_code_page_is_honoured(load):
    text = osm(BLOCKS, {1: {"name": "Арбат"}}).replace("UTF-8", "windows-1251")
    assert streets(load(text.encode("cp1251")))["w1"].name == "Арбат"


def test_pbf_reads_like_xml(load, tmp_path):
    with osmium.SimpleWriter(tmp_path / "town.pbf") as writer:
        for each in osmium.FileProcessor(saved(tmp_path / "town.osm", OSM)):
            writer.add(each)
    data = (tmp_path / "town.pbf").read_bytes()
    assert load(data).scenario == load(OSM).scenario
    with pytest.raises(InputError, match="cannot be read"):
        load(data[:-20])


def test_a_clipped_way_keeps_its_known_stretches_and_bridges_no_gap(load):
    town = load(osm(BLOCKS | {6: [4, 7, 99, 9, 6], 7: [98, 99]}))
    ends = [s.origin + s.target for name, s in streets(town).items() if name.startswith("w6")]
    assert (ends, list(left_out(town))) == (["47", "96"], ["w6", "w7"])


def test_an_editors_file_has_new_ids_and_deleted_ways(load):
    text = OSM.replace('"6"', '"-6"').replace('<way id="5">', '<way id="5" action="delete">')
    assert list(streets(load(text))) == ["w1", "w2", "w3", "w4"]


def test_graphml_pairs_opposite_edges_and_honours_its_crs(load):
    town = load(GRAPHML)
    found = [(s.name, s.origin, s.two_way, len(s.shape)) for s in town.scenario.streets]
    assert found == [("Côte / Mill", "a", True, 0), (None, "b", False, 1)]
    assert (town.scenario.nodes[0].lon, town.scenario.nodes[0].lat) == (3, 0)


def test_geojson_with_several_parts_heights_and_empty_geometries(load):
    parts = [[[0, 0, 12], [0.001, 0, 14]], [], [[0.001, 0], [0.002, 0]]]
    empty = [
        None,
        {"type": "LineString", "coordinates": []},
        {"type": "Point", "coordinates": [0, 0]},
    ]
    town = load(
        geojson(
            feature({"type": "MultiLineString", "coordinates": parts}),
            *map(feature, empty),
            line((5, 5), (5, 5)),
        )
    )
    assert (list(streets(town)), list(left_out(town))) == (
        ["f1_1", "f1_2"],
        ["f2", "f3", "f4", "f5"],
    )


def test_projected_geojson_needs_its_crs(load):
    street = feature({"type": "LineString", "coordinates": [[500000, 0], [500100, 0]]})
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32631"}}
    declared = load(geojson(street, crs=crs)).scenario
    assert (declared.nodes[0].lon, declared.streets[0].time) == (3, 12)
    assert load(geojson(street), crs="EPSG:32631").scenario == declared
    with pytest.raises(InputError, match=r"\[500000, 0\] cannot be placed.*--crs"):
        load(geojson(street))


@pytest.mark.parametrize(
    "text",
    [
        "Streets, 2024\n\nName;TO;From;Length (m)\nCôte;b;a;120,5\n;;;\nMill Lane;c;b;80\n",
        "source\ttarget\tkm\tname\na\tb\t0.1205\tCôte\nb\tc\t0.08\tMill Lane\n",
        'sep=,\nu,v,length,name\na, b,"120,5",Côte\nb, c,80,Mill Lane',
    ],
)
def test_a_spreadsheets_csv_reads_like_a_clean_one(load, text):
    assert load(text, nodes=NODES).scenario.streets == load(EDGES, nodes=NODES).scenario.streets


def test_a_bare_plane_is_scaled_to_the_lengths(load):
    edges, nodes = "from,to,distance\na,b,0.5\n", "id,x,y\na,0,0\nb,10,0\n"
    assert load(edges, nodes=nodes, length_unit="mi").scenario.nodes[1].x == 804.7
    with pytest.warns(InputWarning, match="read as kilometres"):
        assert load(edges, nodes=nodes).scenario.nodes[1].x == 500


def test_a_csv_on_earth(load):
    nodes = "id,lat,lon\na,0,0\nb,0,0.001\n"
    for town in load("from,to\na,b", nodes=nodes), load('wkt\n"LINESTRING (0 0, 0.001 0)"'):
        assert (town.scenario.nodes[1].lon, town.scenario.streets[0].time) == (0.001, 13.4)
    assert load("from,to,length\na,b,0.07", nodes=nodes).roads[0].line.length == pytest.approx(
        112.65408
    )


def test_a_node_without_a_position_is_put_among_its_neighbours(load):
    with pytest.warns(InputWarning, match='neighbours: ."b"'):
        town = load("from,to\na,b\nb,c", nodes="id,x,y\na,0,0\nc,200,0")
    assert town.scenario.nodes[1].x == 100


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("from;to;length\na;b;1,234", 'line 2 has "1,234".*decimal one or may group'),
        ("from,to,length\na,b,far", 'line 2 has "far" for "length"'),
        ("from,to,length\na,b,1,5", "line 2 has 4 cells"),
        ("from,to,length\na,,1", 'line 2 has no value for "to"'),
        ("from,to,length\na,b,-1", "line 2 has the negative length"),
        ("from,to\na,b", "no length or distance column"),
        ("from,to,length\n", "has no streets"),
        ("Dear colleague", "no CSV header"),
        ("<svg/>", "neither OpenStreetMap nor GraphML"),
        (OSM[:-30], "cannot be read"),
        (GRAPHML[:-30], "not valid XML"),
        (GRAPHML.replace('target="b"', 'target="z"'), 'edge 1 names the unknown node "z"'),
        (GRAPHML.replace("500050 50", "500050"), "edge 3: the geometry"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "declares entities"),
        ("<graphml>" + "<a>" * 40, "levels of nesting"),
        ('{"features":' + "[" * 40 + "]" * 40 + "}", "levels of nesting"),
        (geojson(feature({"type": "LineString", "coordinates": [["a", 1]]})), "feature 1 has"),
        (gzip.compress(OSM.encode(), mtime=0)[:-9], "truncated or damaged"),
        (osm({1: [1, 2]}, {1: {"highway": "footway"}}), "no public roads"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_bad_map_is_refused_with_its_name(load, content, complaint):
    with pytest.raises(InputError, match=rf"town\.map: .*{complaint}"):
        load(content)


@pytest.mark.parametrize(
    "name", ["UNPACKED_SIZE", "MAP_LINES", "MAP_POINTS", "OSM_NODES", "STREETS"]
)
def test_limits(load, monkeypatch, name):
    monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=4))
    with pytest.raises(InputError, match="more than 4 "):
        load(gzip.compress(OSM.encode()))


def test_names_are_tidied_but_stay_text(load):
    town = load(geojson(line((0, 0), (1, 0), name="Co\u0302te\n<b>&amp;\0")))
    assert town.scenario.streets[0].name == "Côte <b>&amp;"


def test_a_councils_own_highway_values_are_roads(load):
    town = load(geojson(line((0, 0), (1, 0), Highway="A34")))
    assert (town.scenario.streets[0].road_class, town.scenario.credit) == ("a34", None)


def test_a_street_listed_from_both_ends_is_one_street(load):
    town = load("from,to,length\na,b,50\nb,a,50\nb,a,70")
    assert (list(streets(town)), list(left_out(town))) == (["r1", "r3"], ["r2"])


def test_an_empty_node_list_is_refused(load):
    with pytest.raises(InputError, match="a header, but no nodes"):
        load(EDGES, nodes="id,x,y")
