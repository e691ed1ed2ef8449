import pytest

from stormroute.errors import InputError
from stormroute.maps.choices import Choices
from stormroute.maps.rules.size_limits import size_limits
from tests.support.maps import BLOCKS, left_out, osm


@pytest.mark.parametrize(
    ("key", "value", "limits"),
    [
        ("maxheight", "2,1 m", {"height": 2.1}),
        ("maxheight:physical", "6'6\"", {"height": 1.9812}),
        ("maxheight", "6 ft 6 in", {"height": 1.9812}),
        ("maxheight", "4;3.5", {"height": 3.5}),
        ("maxwidth", "7'", {"width": 2.1336}),
        ("width", "180 cm", {"width": 1.8}),
        ("maxweight", "2 st", {"weight": 1.814369}),
        ("maxweight", "6,000 lbs", {"weight": 2.721554}),
        ("maxweightrating:hgv", "2800 kg", {"weight": 2.8}),
        ("maxaxleload", "1.5t", {"axle": 1.5}),
        ("height_limit_ft", "10", {"height": 3.048}),
        ("weight limit (kg)", "2500", {"weight": 2.5}),
        ("vert_clear", "2.4", {"height": 2.4}),
        *(("maxheight", word, {}) for word in ("default", "below_default", "none", "0", "-1")),
        ("maxweight:bus", "2", {}),
        ("clearance", "2", {}),
        ("weight", "2", {}),
    ],
)
def test_limits_are_read_in_metres_and_tonnes(key, value, limits):
    assert size_limits({"highway": "residential", key: value}) == limits


@pytest.mark.parametrize(
    ("own", "truck", "flag"),
    [
        ({"maxheight": "2.2"}, {}, "--truck-height"),
        ({"maxheight": "3.5"}, {}, None),
        ({"maxheight": "3.5"}, {"truck_height": 3.6}, "--truck-height"),
        ({"maxwidth": "2"}, {}, "--truck-width"),
        ({"maxweight": "3"}, {}, "--truck-weight"),
        ({"maxweight": "3.5"}, {}, None),
        ({"maxweight": "3.5", "bridge": "yes"}, {}, "--truck-weight"),
        ({"maxweight": "7.5"}, {"truck_weight": 18}, "--truck-weight"),
        ({"maxweight": "18", "bridge": "yes"}, {"truck_weight": 18}, None),
        ({"maxweight": "3", "maxweight:conditional": "none @ destination"}, {}, None),
        ({"maxaxleload": "8"}, {"truck_weight": 18}, "--truck-weight"),
        ({"hgv": "no"}, {}, None),
    ],
)
def test_a_street_is_left_out_if_the_truck_does_not_fit(load, own, truck, flag):
    reasons = left_out(load(osm(BLOCKS, {5: own}), **truck))
    assert [flag in reason for reason in reasons.values()] == [True] * bool(flag)


@pytest.mark.parametrize("weight", [0, -1, float("nan")])
def test_a_size_that_no_truck_has_is_refused(weight):
    with pytest.raises(InputError, match=r"--truck-weight is .*, but must be a positive number"):
        Choices(truck_weight=weight)
