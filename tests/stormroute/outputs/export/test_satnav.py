from itertools import pairwise
from xml.etree import ElementTree

import gpxpy
import pytest

from stormroute.outputs.export.gpx import gpx
from tests.support.drives import CROSS, CROSS_ROADS, drive

NORTH, EAST = 111_141, 78_158  # Metres in a degree, at the plane's origin.


def test_points_lie_inside_the_streets_and_carry_the_cards_lines():
    (route,) = gpxpy.parse(gpx(drive(CROSS, CROSS_ROADS, "w o n* o e")).decode()).routes
    assert [point.name for point in route.points] == [
        "Start at High Street (node w)",
        "1 Head east along High Street",
        "2 Turn left onto Mill Lane, to the end and back, spreader on",
        "2.1 spreader off",
        "3 Turn left onto High Street",
        "4 Finish at High Street (node e)",
    ]
    places = [((p.longitude + 73.6) * EAST, (p.latitude - 45.5) * NORTH) for p in route.points]
    expected = [(-200, 0), (-180, 0), (0, 20), (0, 100), (20, 0), (200, 0)]
    assert places == [pytest.approx(place, abs=0.5) for place in expected]


@pytest.mark.parametrize("lap", [" o n o w", " o* n o* w"])
def test_a_long_route_is_cut_into_parts_that_join(lap):
    root = ElementTree.fromstring(gpx(drive(CROSS, CROSS_ROADS, "w" + lap * 20)))
    routes = root.findall("{*}rte")
    assert [each.tag.split("}")[1] for each in root] == ["metadata", *["rte"] * len(routes), "trk"]
    assert routes[1].findtext("{*}name") == f"v1 part 2 of {len(routes)}"
    for route in routes:
        assert 2 <= len(route.findall("{*}rtept")) <= 50
        assert 2 <= len(route.findall(".//{*}ViaPoint")) <= 29
    for before, after in pairwise(routes):
        assert before.findall("{*}rtept")[-1].attrib == after.find("{*}rtept").attrib
