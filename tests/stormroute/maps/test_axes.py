import pytest

from stormroute.errors import InputError, InputWarning
from tests.support.gis import outline, sides_in
from tests.support.maps import feature, geojson, osm

pytestmark = pytest.mark.filterwarnings("error::stormroute.errors.InputWarning")


def as_geojson(*points):
    return {"content": geojson(feature({"type": "LineString", "coordinates": points}))}


def as_wkt(*points):
    return {"content": 'wkt\n"LINESTRING ({} {}, {} {})"'.format(*points[0], *points[1])}


def as_edge_list(*points):
    nodes = "id,x,y\na,{},{}\nb,{},{}".format(*points[0], *points[1])
    return {"content": "from,to,length\na,b,558", "nodes": nodes}


def as_graphml(*points):
    node = '<node id="{}"><data key="x">{}</data><data key="y">{}</data></node>'
    nodes = node.format("a", *points[0]) + node.format("b", *points[1])
    edge = '<edge source="a" target="b"/>'
    return {"content": f'<graphml><graph edgedefault="undirected">{nodes}{edge}</graph></graphml>'}


def place(town):
    return round(town.scenario.nodes[0].lat), round(town.scenario.nodes[0].lon)


@pytest.mark.parametrize("form", [as_geojson, as_wkt, as_edge_list, as_graphml])
@pytest.mark.parametrize(
    ("lon", "choices", "sign"),
    [
        (-135, {}, "no latitude is beyond 90"),
        (-70, {}, "Antarctica"),
        (10, {"depot": "60,10"}, "only then is --depot on it"),
        (10, {"refill": ["60,10"]}, "only then is --refill on it"),
    ],
)
def test_latitude_first_is_noticed_and_put_right(load, form, lon, choices, sign):
    given = form((60, lon), (60, lon + 0.01))
    with pytest.warns(InputWarning, match=f"axes were swapped: .*{sign}"):
        town = load(**given, **choices)
    assert (place(town), outline(town)) == ((60, lon), [(None, 558, True)])
    assert load(**given, **choices, swap_axes=True).scenario == town.scenario


def test_northing_first_is_noticed_by_the_depot(load):
    given = as_geojson(*(point[::-1] for point in sides_in("EPSG:2249")[0]))
    with pytest.warns(InputWarning, match="axes were swapped"):
        assert place(load(**given, crs="EPSG:2249", depot="42.41,-72.31")) == (42, -72)


def test_a_map_that_fits_both_ways_is_left_alone(load):
    assert place(load(**as_geojson((9, 9.1), (9.01, 9.1)), depot="9.1,9")) == (9, 9)
    assert place(load(**as_geojson((60, 10), (60, 10.01)))) == (10, 60)


def test_one_stray_point_swaps_nothing(load):
    with pytest.raises(InputError, match=r"\[10, 95\] cannot be placed"):
        load(**as_geojson((10, 50), (10.01, 50), (10, 95)))


def test_where_the_format_names_its_axes_the_depot_is_at_fault(load):
    with pytest.raises(InputError, match="Latitude comes first"):
        load(osm({1: [1, 2]}).replace('lat="0.0"', 'lat="50"'), depot="0,50")
