import random
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from stormroute.outputs.drawing.colours import truck_colours
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.drawing.paths import chained, distance_from, path_data, simplified
from stormroute.outputs.drawing.svg_map import SvgMap
from stormroute.outputs.replay.model import Marker, Road, Town

FRAME = Frame.around([(0, 0), (4000, 2000)], 460, 300)


def drawn(*roads, markers=(), weights=None, **town):
    drawing = SvgMap(Town(roads, **town), FRAME)
    drawing.streets()
    drawing.markers(markers)
    drawing.road_names(roads, weights=weights)
    return ElementTree.fromstring(drawing.svg('a "map"'))


def texts(svg):
    return [each.text for each in svg.iterfind(".//{*}text")]


def test_a_frame_fits_its_points_with_north_up():
    assert [FRAME.pixel(each) for each in ((0, 0), (4000, 2000))] == [(30, 250), (430, 50)]
    assert Frame.around([(7, 7)], 100, 100).pixel((7, 7)) == (50, 50)


def test_streets_in_a_row_become_one_stroke():
    assert path_data([[(0, 0), (10, 0)], [(20.5, 0), (10, 0)], [(10, 0), (0, 0)]]) == "M0 0l20.5 0"


@pytest.mark.parametrize("seed", range(5))
def test_chains_keep_every_piece_once_and_simplifying_keeps_their_shape(seed):
    draw = random.Random(seed)
    points = [(draw.uniform(0, 9), draw.uniform(0, 9)) for _ in range(15)]
    pieces = [draw.sample(points, 2) for _ in range(40)]
    chains = chained(pieces)
    found = sorted(tuple(sorted(piece)) for chain in chains for piece in pairwise(chain))
    assert found == sorted({tuple(sorted(piece)) for piece in pieces})
    for chain in chains:
        kept = list(pairwise(simplified(chain, 1)))
        assert all(min(distance_from(point, *piece) for piece in kept) <= 1 for point in chain)


def test_names_stay_text_and_a_scale_bar_needs_metres():
    road, depot = (
        Road("a", "</text>\x00&", ((0, 900), (4000, 900))),
        Marker("<b>", (0, 0), "square"),
    )
    assert texts(drawn(road, markers=[depot])) == ["<b>", "</text> &"]
    svg = drawn(metres=True, crs="+units=m", credit="© <i>")
    assert texts(svg) == ["500 m", "N", "© <i>"]
    assert svg.find(".//*[@class='scale']/{*}path").get("d").endswith("h50.0v-5")


def test_the_more_important_of_two_roads_is_named_first():
    one, two = (Road(n, f"Road {n}", ((0, y), (400, y))) for n, y in (("1", 900), ("2", 920)))
    assert texts(drawn(one, two, weights={"1": 2}))[0] == "Road 1"
    assert texts(drawn(one, two, weights={"2": 2}))[0] == "Road 2"


def test_names_that_would_cover_others_are_left_out():
    roads = [Road(name, f"Road {name}", ((0, 900), (400, 900))) for name in "ABCDEF"]
    assert 1 <= len(texts(drawn(*roads))) <= 2  # One on each side, at most.


def test_each_truck_of_a_large_fleet_has_its_own_colour():
    assert len(set(truck_colours(74))) == 74
    assert truck_colours(200)[:5] == truck_colours(5)
