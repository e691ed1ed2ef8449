import pytest

from stormroute.maps.rules.speeds import speed
from tests.support.maps import BLOCKS, geojson, left_out, line, osm, streets

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("own", "ends", "two_way"),
    [
        ({"oneway:hgv": "yes"}, "25", False),
        ({"oneway:motor_vehicle": "-1"}, "52", False),
        ({"oneway": "yes", "oneway:hgv": "no"}, "25", True),
        ({"motor_vehicle:forward": "no"}, "52", False),
        ({"access:backward": "no"}, "25", False),
        ({"hgv:backward": "no"}, "25", False),
        ({"access": "no", "motor_vehicle:forward": "yes"}, "25", False),
        ({"oneway": "yes", "oneway:bus": "no", "oneway:bicycle": "no"}, "25", False),
        ({"oneway:psv": "yes", "bicycle:backward": "no"}, "25", True),
    ],
)
def test_directions_for_a_truck(load, own, ends, two_way):
    street = streets(load(osm(BLOCKS, {5: own})))["w5"]
    assert (street.origin + street.target, street.two_way) == (ends, two_way)


def test_a_one_way_street_that_is_closed_its_way_is_closed(load):
    text = osm(BLOCKS, {5: {"oneway": "yes", "motor_vehicle:forward": "no"}})
    assert left_out(load(text)) == {"w5": "private or no entry"}


@pytest.mark.parametrize(
    ("own", "direction", "kmh"),
    [
        ({"maxspeed": "walk"}, 0, 7),
        ({"maxspeed": "DE:living_street"}, 0, 7),
        ({"maxspeed": "RU:living_street"}, 0, 20),
        ({"maxspeed": "FR:urban"}, 0, 50),
        ({"maxspeed": "DE:zone30"}, 0, 30),
        ({"maxspeed": "GB:nsl_single"}, 0, 80),
        ({"maxspeed": "national"}, 0, 70),
        ({"source:maxspeed": "DE:zone:20"}, 0, 20),
        ({"zone:maxspeed": "DE:30"}, 0, 30),
        ({"maxspeed:type": "GB:zone20"}, 0, 32.18688),
        ({"maxspeed": "40", "maxspeed:type": "DE:urban"}, 0, 40),
        ({"maxspeed": "80", "maxspeed:hgv": "30"}, 0, 30),
        ({"maxspeed": "30", "maxspeed:hgv": "60"}, 0, 30),
        ({"maxspeed_hgv": "30", "maxspeed:bus": "10"}, 0, 30),
        ({"maxspeed": "50", "maxspeed:backward": "20"}, 0, 20),
        ({"maxspeed": "50", "maxspeed:backward": "20"}, 1, 50),
    ],
)
def test_speeds(own, direction, kmh):
    assert speed({"highway": "trunk"} | own, direction) == pytest.approx(kmh)


@pytest.mark.parametrize("own", [{"winter_service": "no"}, {"snowplowing": "no"}])
def test_a_street_with_no_winter_service_is_only_driven(load, own):
    text = osm(BLOCKS | {6: [5, 8], 7: [8, 9]}, {6: own})
    assert [name for name, each in streets(load(text)).items() if not each.service] == ["w6"]
    assert streets(load(text, treat=[f"{next(iter(own))}=no"]))["w6"].service
    assert streets(load(text, frequency=["1"]))["w6"].service


@pytest.mark.parametrize(
    ("own", "closed"),
    [
        ({"seasonal": "spring;summer;autumn"}, True),
        ({"seasonal": "summer", "winter_service": "yes"}, False),
        ({"seasonal": "no"}, False),
        ({"motor_vehicle:conditional": "no @ winter"}, True),
        ({"access:conditional": "no @ (Nov-Apr)"}, True),
        ({"vehicle:conditional": "no @ Jan 1 - Mar 15"}, True),
        ({"access:conditional": "no @ (Jun-Aug)"}, False),
        ({"access:conditional": "no @ (Nov-Apr 22:00-06:00)"}, False),
        ({"bicycle:conditional": "no @ winter"}, False),
    ],
)
def test_roads_that_are_closed_in_winter(load, own, closed):
    assert left_out(load(osm(BLOCKS, {5: own}))) == ({"w5": "closed in winter"} if closed else {})


@pytest.mark.parametrize(
    ("own", "road"),
    [
        *(({key: "line"}, False) for key in ("railway", "waterway", "power", "aerialway")),
        ({"boundary": "administrative"}, False),
        ({"barrier": "fence"}, False),
        ({"route": "ferry"}, False),
        *(({"fclass": kind}, False) for kind in ("track_grade2", "rail", "river")),
        *(({"class": kind}, False) for kind in ("Trail", "Foot Path", "SIDEWALK", "Railroad")),
        *(({"MTFCC": code}, False) for code in ("R1011", "H3010", "S1710", "S1500")),
        ({"subtype": "rail", "class": "unknown"}, False),
        ({"highway": "secondary", "railway": "tram"}, True),
        ({"class": "Local", "boundary": "county"}, True),
        ({"railway": "N", "boundary": "Yes"}, True),
        ({"MTFCC": "S1400"}, True),
        ({"subtype": "road", "class": "unknown"}, True),
    ],
)
def test_what_is_a_road(load, own, road):
    town = load(geojson(line((0, 0), (2, 0)), line((2, 0), (2, 1), **own)))
    assert ("f2" in streets(town), "not roads" in left_out(town).get("f2", "")) == (road, not road)


def test_a_street_whose_name_ends_in_trail_is_a_road(load):
    kinds = enumerate(("St", "Ave", "Trail"))
    town = load(geojson(*(line((x, 0), (x + 1, 0), road_type=kind) for x, kind in kinds)))
    assert left_out(town) == {}


@pytest.mark.parametrize("kind", [{"highway": "primary"}, {}])
def test_the_tags_bind_in_geojson_too(load, kind):
    own = kind | {"oneway:hgv": "yes", "maxspeed:forward": "20"}
    town = load(geojson(line((0, 0), (1, 0), **own), line((0, 0), (0, 1), (1, 0), **kind)))
    assert (streets(town)["f1"].two_way, streets(town)["f1"].time) == (False, 20)
