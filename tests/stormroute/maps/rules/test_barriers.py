import re

import pytest

from stormroute.maps.rules.barriers import stops
from stormroute.maps.rules.truck import Truck
from tests.support.maps import BLOCKS, STEP, feature, geojson, left_out, line, osm, streets


def with_bollard(ways, node):
    return re.sub(
        rf'(<node id="{node}".*)/>', r'\1><tag k="barrier" v="bollard"/></node>', osm(ways)
    )


@pytest.mark.parametrize(
    ("tags", "stopped"),
    [
        *(({"barrier": kind}, True) for kind in ("bollard", "block", "chain", "bus_trap", "yes")),
        *(({"barrier": kind}, False) for kind in ("gate", "cattle_grid", "toll_booth", "entrance")),
        ({"barrier": "gate", "locked": "yes"}, True),
        ({"barrier": "lift_gate", "access": "private"}, True),
        ({"barrier": "gate", "access": "no", "motor_vehicle": "yes"}, False),
        ({"barrier": "bollard", "motor_vehicle": "destination"}, False),
        ({"barrier": "bollard", "bicycle": "yes", "psv": "yes"}, True),
        ({"barrier": "height_restrictor", "maxheight": "2.1"}, True),
        ({"barrier": "height_restrictor", "maxheight": "4.2"}, False),
        ({"barrier": "kerb", "kerb": "raised"}, True),
        ({"barrier": "kerb", "kerb": "lowered"}, False),
        ({"barrier": "gate", "width": "1.5"}, True),
        ({"motor_vehicle": "no"}, True),
        ({"highway": "crossing", "access": "no"}, False),
        ({"highway": "crossing", "width": "2"}, False),
    ],
)
def test_what_stops_a_truck(tags, stopped):
    assert stops(tags, Truck()) == stopped


def test_a_way_is_cut_at_a_bollard_and_treated_from_both_ends(load):
    town = load(with_bollard(BLOCKS, 6))
    near, far = streets(town)["w3_1"], streets(town)["w3_2"]
    assert (near.target, far.origin, left_out(town)) == ("6", "6_2", {})
    assert near.service
    assert far.service
    assert not [turn for turn in town.scenario.forbidden_turns if turn[1].startswith("6")]


def test_each_street_ends_at_a_bollard_in_a_junction(load):
    kept = streets(load(with_bollard(BLOCKS, 2)))
    assert (kept["w1"].target, kept["w2"].origin, kept["w5"].origin) == ("2", "2_2", "2_3")


def test_a_street_behind_a_bollard_is_lost_for_that_reason(load):
    town = load(with_bollard(BLOCKS | {6: [5, 8], 7: [8, 9]}, 8))
    assert left_out(town) == {"w7": "cut off by a barrier"}


def test_a_point_on_a_vertex_is_a_barrier_too(load):
    bollard = feature({"type": "Point", "coordinates": [2 * STEP, 0]}, barrier="bollard")
    town = load(geojson(line((0, 0), (2, 0), (3, 0)), bollard))
    assert (list(streets(town)), left_out(town)["f1"]) == (["f1_1"], "cut off by a barrier")
