"""GraphML as each version and setting of OSMnx saves it."""

import pytest

from tests.support.maps import each

pytestmark = pytest.mark.filterwarnings("error")
DEGREES = [(3, 0), (3.001, 0), (3, 0.001)]
UTM = [(500000, 0), (500111, 0), (500000, 111)]


def graphml(edges, crs="epsg:4326", places=DEGREES):
    """Each edge is its two nodes, as in "01", and its data."""

    def data(values):
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    nodes = [f'<node id="{n}">{data({"x": x, "y": y})}</node>' for n, (x, y) in enumerate(places)]
    rows = [f'<edge source="{a}" target="{b}">{data(values)}</edge>' for (a, b), values in edges]
    body = data({"crs": crs}) + "".join(nodes + rows)
    return f'<graphml><graph edgedefault="directed">{body}</graph></graphml>'


def test_with_all_oneway_only_the_tags_tell(load):
    edges = [("01", {"oneway": "yes"}), ("12", {"oneway": "no"}), ("20", {"osmid": 5})]
    assert each(load(graphml(edges)), "two_way") == [False, True, True]


def test_otherwise_an_edge_with_no_twin_is_one_way(load):
    edges = [(ends, {"osmid": 5}) for ends in ("01", "10", "12", "20")]
    assert each(load(graphml(edges)), "two_way") == [True, False, False]
    assert (
        each(load(graphml([(ends, {}) for ends in ("01", "12", "20")])), "two_way") == [False] * 3
    )


@pytest.mark.parametrize(
    ("crs", "places"),
    [
        ("{'init': 'epsg:4326'}", DEGREES),
        ("{u'init': u'epsg:32631', u'no_defs': True}", UTM),
        ("+init=epsg:4326 +no_defs", DEGREES),
        ("{'datum': 'WGS84', 'proj': 'utm', 'zone': 31, 'south': False, 'units': 'm'}", UTM),
        ("{'proj': 'utm', 'zone': 31, 'south': True}", [(x, y + 1e7) for x, y in UTM]),
    ],
)
def test_old_ways_to_write_the_coordinate_system(load, crs, places):
    node = load(graphml([("01", {}), ("10", {})], crs, places)).scenario.nodes[0]
    assert (node.lon, node.lat) == (3, 0)


def test_lists_of_merged_ways(load):
    merged = {"osmid": "[np.int64(5), np.int64(6)]", "name": "['Mill', nan]", "lanes": "['2', '3']"}
    (street,) = load(graphml([("01", merged), ("10", merged)])).scenario.streets
    assert (street.source_id, street.name, street.lanes) == ("5;6", "Mill", 3)


def test_an_edge_that_lost_its_geometry_keeps_its_length(load):
    edges = [(ends, {"length": 150}) for ends in ("01", "10")]
    assert each(load(graphml(edges)), "length") == [150]
