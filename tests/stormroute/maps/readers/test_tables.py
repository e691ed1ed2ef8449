"""Edge lists as spreadsheets, GMNS and pgRouting have them."""

import random

import pytest
import shapely

from stormroute.errors import InputWarning
from stormroute.maps.choices import Choices
from stormroute.maps.town import import_town
from tests.support.maps import each, left_out, saved

pytestmark = pytest.mark.filterwarnings("error")
# 111.3 m from 1 to 2, 156.9 m from 2 to 3, and 110.6 m from 3 to 1.
NODES = "node_id,x_coord,y_coord\n1,0,0\n2,0.001,0\n3,0,0.001\n"
PLACES = {"1": (0, 0), "2": (0.001, 0), "3": (0, 0.001)}
STRAIGHT = [111.3, 156.9, 110.6]


def table(header, *cells):
    rows = (f"{a},{b},{cell}\n" for (a, b), cell in zip(["12", "23", "31"], cells, strict=True))
    return f"source,target,{header}\n{''.join(rows)}"


def ways(town):
    return [s.origin + ">="[s.two_way] + s.target for s in town.scenario.streets]


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        (table("SEG_LEN_FT", 400, '"1,000"', 400), [121.9, 304.8, 121.9]),
        (table("Length (miles)", 0.1, 0.1, 0.1), [160.9] * 3),
        (table("segmentLength", 120, 200, 130), [120, 200, 130]),
        (table("Plough Distance", 120, 200, 130), [120, 200, 130]),
        (table("Länge", "120 m", "0.2 km", '"1,312 ft"'), [120, 200, 399.9]),
        (table("length", "120m", 200, '"0,125 km"'), [120, 200, 125]),
        (table("cost,Shape_Leng", "9,400", "9,600", "9,400"), [121.9, 182.9, 121.9]),
    ],
)
def test_a_length_has_its_unit_in_the_header_the_cell_or_the_map(load, text, lengths):
    assert each(load(text, nodes=NODES), "length") == lengths


def test_a_length_that_is_missing_is_measured(load):
    with pytest.warns(InputWarning, match='on 1 rows, such as line 4 with "far"'):
        town = load(table("length", 120, "", "far"), nodes=NODES)
    assert each(town, "length") == [120, *STRAIGHT[1:]]
    assert "lengths measured on the map, where none is given: 2" in town.street_map.assumed


def test_lengths_that_the_map_contradicts_are_warned_of(load):
    with pytest.warns(InputWarning, match="are 3.28 times those on the map"):
        load(table("length_m", 365, 515, 363), nodes=NODES)


@pytest.mark.parametrize("costs", [(0.001, 0.0014, 0.001), (8, 11.3, 8)], ids=["degrees", "time"])
def test_a_cost_is_not_always_a_length(load, costs):
    assert each(load(table("cost", *costs), nodes=NODES), "length") == STRAIGHT


@pytest.mark.parametrize("ban", ["-1", "-120", "1000000", "Infinity", "(1)"])
def test_a_cost_may_forbid_a_direction_or_both(load, ban):
    text = table("cost,reverse_cost", f"{ban},120", "160,160", "115,115") + f"1,3,{ban},{ban}"
    town = load(text, nodes=NODES)
    assert (ways(town), each(town, "length")) == (["2>1", "2=3", "3=1"], [120, 160, 115])
    assert left_out(town) == {"r4": "closed both ways (both costs forbid it)"}


def test_osm2pgroutings_codes(load):
    town = load(table("source_osm,one_way", "7,-1", "8,2", "9,0"), nodes=NODES)
    assert ways(town) == ["2>1", "2=3", "3=1"]


@pytest.mark.parametrize(
    "written",
    [
        lambda shape: f'"SRID=4326;{shape.wkt}"',
        lambda shape: shapely.to_wkb(shapely.set_srid(shape, 4326), hex=True, include_srid=True),
    ],
)
def test_postgis_geometry(load, written):
    shapes = [shapely.LineString([PLACES[a], PLACES[b]]) for a, b in ("12", "23", "31")]
    assert each(load(table("the_geom", *map(written, shapes))), "length") == STRAIGHT
    rows = "".join(f"{node},{written(shapely.Point(at))}\n" for node, at in PLACES.items())
    assert each(load(table("a", 1, 1, 1), nodes=f"id,the_geom\n{rows}"), "length") == STRAIGHT


def test_the_ends_positions_may_be_in_the_rows(load):
    text = table("x1,y1,x2,y2", "0,0,0.001,0", "0.001,0,0,0.001", "0,0.001,0,0")
    assert each(load(text), "length") == STRAIGHT


def test_a_gmns_folder(tmp_path):
    links = saved(
        tmp_path / "link.csv",
        "link_id,from_node_id,to_node_id,directed,length,lanes,free_speed,allowed_uses,geometry_id\n"
        "a,1,2,1,0.1,2,30,AUTO,g\nb,2,1,1,0.101,1,30,AUTO,g\nc,2,3,0,0.1,1,30,ALL,\n"
        'd,3,1,1,0.07,1,30,"auto,bike",\ne,1,3,1,0.07,0,3,"WALK,BIKE",\n',
    )
    saved(tmp_path / "config.csv", "long_length,speed,crs\nmile,mph,4326\n")
    saved(tmp_path / "geometry.csv", 'geometry_id,geometry\ng,"LINESTRING (0 0, 0 -1e-4, 1e-3 0)"')
    town = import_town(links, Choices(nodes=saved(tmp_path / "node.csv", NODES)))
    found = [(s.source_id, s.two_way, s.lanes, s.time, len(s.shape)) for s in town.scenario.streets]
    assert found == [("a", True, 3, 12, 1), ("c", True, 2, 12, 0), ("d", False, 1, 8.4, 0)]
    (tmp_path / "geometry.csv").unlink()
    assert import_town(links, Choices()).scenario.nodes[0].lat is not None
    saved(tmp_path / "node.csv", "node_id,x_coord,y_coord\n9,0,0\n")
    with pytest.warns(InputWarning, match="node.csv was not used"):
        assert each(import_town(links, Choices()), "length") == [160.9, 160.9, 112.7]


def test_a_loop_listed_each_way_is_one_street(load):
    shapes = [
        "0 0, 0.001 0, 0 0.001, 0 0",
        "0 0, 0 0.001, 0.001 0, 0 0",
        "0 0, -0.001 0, 0 -0.001, 0 0",
    ]
    town = load("u,v,geometry\n" + "".join(f'1,1,"LINESTRING ({shape})"\n' for shape in shapes))
    assert each(town, "id") == ["r1", "r3"]


def test_return_rows_are_merged_in_any_order_and_with_a_direction_flag(load):
    draw = random.Random(1)
    for _ in range(10):
        rows = [f"{n},{(n + 1) % 6},{100 + n},{draw.choice('FB')}" for n in range(6)]
        back = [f"{(n + 1) % 6},{n},{100 + n},B" for n in range(6) if rows[n].endswith("B")]
        listed = draw.sample([*rows, *back, "0,3,50,F"], len(rows + back) + 1)
        town = load("\n".join(["from,to,length,way", *listed]), direction="way=F")
        assert (sum(each(town, "length")), sum(each(town, "two_way"))) == (665, len(back))


def test_a_row_of_units_a_footer_and_ids_saved_as_floats(load):
    text = "sep=;\nFrom;To;Length\n-;-;ft\n1.0;2;400\n2.0;3;600\n3.0;1;400\nTotal;;1400\n"
    with pytest.warns(InputWarning, match=r'line 7 on \("Total"\) was taken as a footer'):
        town = load(text, nodes=NODES)
    assert (ways(town), each(town, "length")) == (["1=2", "2=3", "3=1"], [121.9, 182.9, 121.9])


def test_rows_that_name_no_nodes_meet_by_their_geometry(load):
    text = 'fromnode,tonode,wkt\n1,,"LINESTRING (0 0, 0.001 0)"\n,,"LINESTRING (0 0.001, 0 0)"'
    assert each(load(text), "length") == [111.3, 110.6]


def test_a_county_may_span_more_than_a_degree(load):
    town = load('wkt\n"LINESTRING (-81.5 46, -80.3 46)"', capacity=20_000)
    assert each(town, "length") == [pytest.approx(92_950, rel=0.001)]
