import math

import pytest

from stormroute.errors import InputError, InputWarning
from stormroute.maps.rules import speeds
from tests.support.maps import BLOCKS, geojson, left_out, line, osm, streets


@pytest.mark.parametrize(
    ("own", "ends", "two_way"),
    [
        ({}, "25", True),
        ({"oneway": "yes"}, "25", False),
        ({"oneway": "true"}, "25", False),
        ({"oneway": "1"}, "25", False),
        ({"oneway": "-1"}, "52", False),
        ({"junction": "roundabout"}, "25", False),
        ({"highway": "motorway"}, "25", False),
        ({"highway": "motorway", "oneway": "no"}, "25", True),
    ],
)
def test_direction(load, own, ends, two_way):
    street = streets(load(osm(BLOCKS, {5: own})))["w5"]
    assert (street.origin + street.target, street.two_way) == (ends, two_way)


@pytest.mark.parametrize(
    ("limit", "kmh"),
    [
        ("25 mph", 40.2336),
        ("none", 30),
        ("signals", 30),
        ("50;80", 50),
        ("70|100", 70),
        ("0", 30),
        ("130", 80),
        ("RU:urban", 60),
        ("25;35 mph", 40.2336),
    ],
)
def test_speed_limits(limit, kmh):
    assert speeds.speed({"highway": "residential", "maxspeed": limit}) == pytest.approx(kmh)


@pytest.mark.parametrize("own", [{"access": "private"}, {"motor_vehicle": "no"}, {"vehicle": "NO"}])
def test_closed_roads_are_left_out(load, own):
    assert left_out(load(osm(BLOCKS, {5: own}))) == {"w5": "private or no entry"}


def test_the_more_specific_access_wins(load):
    assert "w5" in streets(load(osm(BLOCKS, {5: {"access": "no", "motor_vehicle": "yes"}})))


def test_service_roads_come_in_when_asked_for(load):
    text = osm(BLOCKS, {5: {"highway": "service"}})
    assert "w5" not in streets(load(text))
    assert streets(load(text, treat=["service"]))["w5"].service


def test_a_street_keeps_its_name_class_and_bends(load):
    town = load(osm(BLOCKS, {3: {"name": "Rue Émile", "maxspeed": "60"}}))
    street = streets(town)["w3"]
    assert (street.name, street.road_class, street.cost) == ("Rue Émile", "residential", None)
    assert [town.plane.lon_lat(bend) for bend in street.shape] == [
        pytest.approx((0.002, 0.001), abs=1e-6)
    ]
    # 221.9 m: at 60 km/h, at 30 km/h, and at 0.14 kg a metre.
    assert (street.time, street.service.time, street.service.demand) == (13.3, 26.6, 31.07)


def test_a_street_heavier_than_a_truck_is_split(load):
    town = load(geojson(line((0, 0), (1, 0), (1, 1))), capacity=11)
    assert [street.service.demand for street in town.scenario.streets] == [10.36] * 3
    assert [len(street.shape) for street in town.scenario.streets] == [0, 1, 0]


def test_streets_are_picked_by_class_or_by_property(load):
    own = {1: {"highway": "primary_link"}, 2: {"route": "A"}, 3: {"route": "B"}}
    town = load(
        osm(BLOCKS, own), treat=["primary", "Route=a,b"], priority=["primary", "route=B:10"]
    )
    late = {name: s.service.late for name, s in streets(town).items() if s.service}
    assert late == {"w1": 0.9, "w2": None, "w3": 3}
    assert len(town.scenario.streets) == 5


def test_an_unused_direction_is_warned_of_and_can_be_named(load):
    text = geojson(line((0, 0), (1, 0), Dir="T"), line((0, 0), (0, 1), (1, 0), Dir="F"))
    with pytest.warns(InputWarning, match='"dir" looks like a direction'):
        assert streets(load(text))["f1"].two_way
    with pytest.warns(InputWarning, match="on 2 streets, which were taken as two-way"):
        load(text, direction="Dir")
    ways = [
        (s.origin, s.target, s.two_way) for s in load(text, direction="Dir=F,T").scenario.streets
    ]
    assert ways == [("n2", "n1", False), ("n1", "n2", False)]


@pytest.mark.parametrize("miss", [0, 0.0004, -0.0004])
@pytest.mark.parametrize("bends", [[], [(1, 0)]])
def test_lines_meet_part_way_along_even_if_they_miss_by_centimetres(load, miss, bends):
    town = load(
        geojson(line((0, 0), *bends, (2, 0)), line((1, miss), (1, 1)), line((2, miss), (3, 0)))
    )
    assert (list(streets(town)), left_out(town)) == (["f1_1", "f1_2", "f2", "f3"], {})


def test_lines_that_cross_meet_only_at_a_shared_vertex(load):
    across = line((0, 1), (1, 1), (3, 1))
    assert len(streets(load(geojson(across, line((1, 0), (1, 1), (1, 2)))))) == 4
    assert list(streets(load(geojson(across, line((2, 0), (2, 2)))))) == ["f1"]


def test_the_flags_set_the_night(load):
    town = load(
        osm(BLOCKS), depot="0.0001,0.0021", vehicles=2, salt=4000, storm_heading=180, storm_speed=36
    )
    fleet, storm = town.scenario.fleet, town.scenario.storm
    assert (fleet.depot, fleet.vehicles, storm.heading, storm.speed) == ("3", 2, 180, 10)
    assert (fleet.capacity, fleet.refill.nodes, fleet.refill.time) == (5000, ("3",), 900)
    assert 15 <= len(storm.reports) <= 25


def test_a_place_to_refill_is_added_to_the_depot(load):
    assert load(osm(BLOCKS)).scenario.fleet.refill is None
    town = load(osm(BLOCKS), depot="1", refill=["0.0001,0.0021", "1"], refill_minutes=0)
    assert (town.scenario.fleet.refill.nodes, town.scenario.fleet.refill.time) == (("1", "3"), 0)


@pytest.mark.parametrize(
    ("choice", "complaint"),
    [
        ({"depot": "45,7"}, "nowhere near the map"),
        ({"depot": "yard"}, "must be LAT,LON"),
        ({"treat": ["primary"]}, 'picks no street. The values are ."residential"'),
        ({"priority": ["hihgway=x"]}, 'Did you mean "highway"'),
        ({"direction": "flow"}, "which no street has"),
        ({"capacity": math.nan}, "--capacity is nan"),
        ({"refill": ["nowhere"]}, '--refill is "nowhere"'),
        ({"refill_minutes": -1}, "--refill-minutes is -1"),
        ({"crs": "EPSG:0"}, "is not known"),
    ],
)
def test_bad_choices_are_refused(load, choice, complaint):
    with pytest.raises(InputError, match=complaint):
        load(osm(BLOCKS), **choice)


@pytest.mark.filterwarnings("error")
def test_openstreetmaps_other_tags_are_not_taken_for_directions(load):
    own = {"highway": "primary_link", "oneway:bicycle": "no", "name_direction_prefix": "N"}
    assert streets(load(osm(BLOCKS, {5: own})))["w5"].two_way
