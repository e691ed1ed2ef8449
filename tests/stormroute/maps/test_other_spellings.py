"""The usual traps, as less usual producers write them."""

import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.maps import each, feature, geojson, line, ring, streets

LINK = ((0, 1), (1, 0))


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ({"BRIDGE_FLG": "N"}, {"BRIDGE_FLG": "Y"}),
        ({"Z_LEVEL": 1}, {"Z_LEVEL": 2}),
        ({"grade_sep": 0}, {"grade_sep": 1}),
        ({"RW_TYPE": "1"}, {"RW_TYPE": "Bridge"}),
        ({"ZLEV_FROM": 0, "ZLEV_TO": 0}, {"ZLEV_FROM": 0, "ZLEV_TO": 1}),
    ],
)
def test_levels(load, low, high):
    over = line((1, 0), (1, 1), (1, 2), **high)
    town = load(geojson(line((0, 1), (1, 1), (2, 1), **low), over, line(*LINK, **low)))
    assert list(streets(town)) == ["f1", "f2", "f3"]


@pytest.mark.parametrize(
    ("road", "other"),
    [
        ({"FEATURE": "Road"}, {"FEATURE": "River"}),
        ({"layer": "roads"}, {"layer": "railways"}),
        ({"type": "Local"}, {"type": "Major Railway"}),
        ({"type": "Local"}, {"type": "Farm track"}),
        ({"highway": "primary"}, {"landuse": "forest"}),
        ({"highway": "primary"}, {"railway": "rail", "class": "main"}),
    ],
)
def test_lines_that_are_no_roads(load, road, other):
    town = load(geojson(line(*LINK, **road), line((1, 0), (2, 0), **other)))
    assert list(streets(town)) == ["f1"]


@pytest.mark.parametrize(
    ("limit", "kmh"), [("10 km/hr", 10), ("20 m.p.h.", 32), ("Walking pace", 7)]
)
def test_speeds(load, limit, kmh):
    street = streets(load(ring(maxspeed=limit)))["f1"]
    assert round(3.6 * street.length / street.time) == kmh


def test_no_winter_service_as_a_number(load):
    assert streets(load(ring(winter_service=[1, 1, 0])))["f3"].service is None


BARRIERS = [
    geojson(
        line((0, 0), (2, 0), (3, 0)),
        feature({"type": "Point", "coordinates": [0.002002, 0]}, barrier="bollard"),
    ),
    'wkt,barrier\n"LINESTRING (0 0, 0.002 0, 0.003 0)",\nPOINT (0.002 0),bollard\n',
    "<kml><Placemark><LineString><coordinates>0,0 0.002,0 0.003,0</coordinates></LineString>"
    '</Placemark><Placemark><ExtendedData><Data name="barrier"><value>block</value></Data>'
    "</ExtendedData><Point><coordinates>0.002,0,0</coordinates></Point></Placemark></kml>",
    '<graphml><graph edgedefault="undirected">'
    + "".join(
        f'<node id="{x}"><data key="x">{x}e-3</data><data key="y">0</data>'
        f'<data key="barrier">{barrier}</data></node>'
        for x, barrier in ((0, "nan"), (2, "bollard"), (3, "nan"))
    )
    + '<edge source="0" target="2"/><edge source="2" target="3"/></graph></graphml>',
]


@pytest.mark.parametrize("text", BARRIERS, ids=["geojson", "csv", "kml", "graphml"])
def test_barriers(load, text):
    assert each(load(text), "length") == [222.6]


def test_a_nameless_loop_in_a_list_with_a_row_each_way(load):
    town = load("u,v,length\n1,2,100\n2,1,100\n2,2,400\n2,2,400\n")
    assert each(town, "length") == [100, 400]


def test_a_row_is_joined_to_the_streets_that_it_would_cut_off(load):
    rows = 'u,v,length,wkt\n1,2,200,"LINESTRING (0 0, 200 0)"\n3,4,50,"LINESTRING (80 0, 80 50)"\n'
    with pytest.warns(InputWarning, match="without ending there"):
        assert each(load(rows), "length") == [80, 120, 50]


@pytest.mark.parametrize(
    "sign", [{"metadata": {"exceededTransferLimit": True}}, {"total_count": 9}, {"truncated": True}]
)
def test_downloads_that_are_cut_short(load, sign):
    with pytest.warns(InputWarning, match="incomplete"):
        load(geojson(line(*LINK), **sign))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"Here it is:\n```json\n{ring()}\n```\n", "Markdown code fence"),
        (f"var roads = {ring()};", "JavaScript"),
        ("WKT,id\nPOINT (0 0),1\n", "only points"),
        ('WKT,id\n"POLYGON ((0 0, 1 0, 1 1, 0 0))",1\n', "only polygons"),
        ("id,lat,lon\n1,54,-4\n", "points, not lines"),
    ],
    ids=["fence", "script", "points", "polygons", "places"],
)
def test_refusals_name_the_cause(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
