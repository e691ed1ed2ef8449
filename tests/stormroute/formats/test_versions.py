import json

import pytest

from stormroute import Fleet, Scenario, Service, Street, VehicleType
from stormroute.formats.versions import format_2_keys, format_2_rules
from stormroute.formats.writing import write_scenario
from stormroute.kinds.reading import validate
from tests.support.service_night import SERVICE
from tests.support.towns import town, town_json


@pytest.fixture
def written(tmp_path):
    def write_and_parse(scenario):
        write_scenario(scenario, tmp_path / "out.json")
        return json.loads((tmp_path / "out.json").read_bytes())

    return write_and_parse


def test_a_road_service_is_written_as_it_was_read(read, written):
    assert written(read(json.dumps(SERVICE.input))) == SERVICE.input | {"name": "town"}


@pytest.mark.parametrize(
    ("path", "value", "key"),
    [
        ("fleet.types", [{"id": "big"}], "fleet.types"),
        ("fleet.ends", "anywhere", "fleet.ends"),
        ("fleet.available", 1, "fleet.available"),
        ("fleet.shift", 99, "fleet.shift"),
        ("fleet.slowness", 2, "fleet.slowness"),
        ("fleet.cost_factor", 0, "fleet.cost_factor"),
        ("fleet.switch_cost", 1, "fleet.switch_cost"),
        ("streets.0.length", 0, "streets[].length"),
        ("streets.0.service.passes", [1, 0], "streets[].service.passes"),
        ("turn_costs", [["s1", "mill", "s2", 1]], "turn_costs"),
        ("priorities", [{"id": "main"}], "priorities"),
        ("start", "2027-01-15T04:00Z", "start"),
    ],
)
def test_any_new_key_makes_it_format_2(read, written, path, value, key):
    scenario = read(town_json({path: value}))
    assert format_2_keys(scenario) == [key]
    assert format_2_rules(scenario) == ([] if key in ("start", "streets[].length") else [key])
    assert written(scenario) == town({"format": 2, path: value})


def test_new_keys_at_their_defaults_are_left_out_of_format_1(read, written):
    idle = {"format": 2, "fleet.slowness": 1, "fleet.available": 0, "fleet.types": []}
    idle |= {"streets.0.service.passes": 1, "streets.0.barred": [], "turn_costs": []}
    assert written(read(town_json(idle))) == town()


def test_a_types_none_drops_the_fleets_limit_and_survives_writing(read, written):
    types = (VehicleType("day"), VehicleType("night", deadline=None))
    loop = Street("s", "d", "d", 1, service=Service())
    scenario = validate(Scenario(streets=(loop,), fleet=Fleet("d", 1, deadline=5, types=types)))
    fleets = read(json.dumps(written(scenario))).fleet.by_type()
    assert (fleets["day"].deadline, fleets["night"].deadline) == (5, None)


def test_toml_may_lay_a_service_over_a_base_with_numbers_as_ids_and_a_bare_time(read):
    read(town_json({"fleet.deadline": 50}), "map.json")
    scenario = read(
        'base = "map.json"\nstart = 2027-01-15T04:00:00+01:00\npriorities = [{ id = 1 }]\n'
        "fleet.types = [{ id = 7, vehicles = 2 }]"
    )
    fleet = scenario.fleet.by_type()["7"]
    assert (fleet.depot, fleet.deadline, fleet.vehicles) == ("depot", 50, 2)
    assert (scenario.start, scenario.priorities[0].id) == ("2027-01-15T04:00:00+01:00", "1")
