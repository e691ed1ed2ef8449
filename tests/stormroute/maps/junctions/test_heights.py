import pytest

from tests.support.maps import geojson, line


def crossroads(ground, over):
    """High crosses Low at a shared vertex, and the two are also joined at their ends."""
    return [
        ("Low", [(0, 1, ground), (1, 1, ground), (2, 1, ground)]),
        ("High", [(1, 0, ground), (1, 1, over), (1, 2, ground)]),
        ("Link", [(0, 1, ground), (1, 0, ground)]),
    ]


def as_geojson(roads):
    return geojson(*(line(*points, name=name) for name, points in roads))


def as_csv(roads):
    shapes = {name: ",".join(f"{x}e-3 {y}e-3 {z}" for x, y, z in points) for name, points in roads}
    return "name,wkt\n" + "".join(f'{n},"LINESTRING Z ({s})"\n' for n, s in shapes.items())


@pytest.mark.parametrize("written", [as_geojson, as_csv])
@pytest.mark.parametrize(
    ("ground", "over", "count"), [(100, 107, 3), (0, -6, 3), (100, 101, 5), (100, 0, 5)]
)
def test_z_coordinates_tell_a_bridge_from_a_junction(load, written, ground, over, count):
    assert len(load(written(crossroads(ground, over))).scenario.streets) == count


def test_joining_crossings_does_not_climb_a_bridge(load):
    roads = crossroads(100, 107)
    del roads[0][1][1]
    assert len(load(as_geojson(roads), join_crossings=True).scenario.streets) == 3


def test_heights_that_seldom_agree_are_not_used(load):
    roads = crossroads(100, 107)
    roads[2] = "Link", [(0, 1, 110), (1, 0, 90)]
    assert len(load(as_geojson(roads)).scenario.streets) == 5
