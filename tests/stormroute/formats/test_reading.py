import json
import math
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solver.model import Fleet
from stormroute.errors import InputError
from stormroute.formats.writing import write_scenario
from stormroute.kinds import reading
from stormroute.kinds.gritting.generate import grid
from stormroute.scenario import Report, Storm
from tests.support.outside import ROOT
from tests.support.towns import GONE, town, town_json

TOML = """\
# The same town.
Name = "Montréal"
nodes = [{id = "depot", x = 0, y = 0}, {id = "mill", x = 3, y = 0}, {id = "church", x = 3, y = 4}]
streets = [
  {id = "s1", from = "depot", to = "mill", time = 3, service.demand = 6},
  {id = "s2", from = "mill", to = "church", time = 4, service.demand = 6},
  {id = "s3", from = "church", to = "depot", time = 5},
]
[FLEET]
\tcapacity\t= 10
\tdepot = "depot"
[storm]
speed = 1
reports = [{time = 2, speed = 0.5}, {time = 4, speed = 2}]
"""


def test_json_and_toml_are_told_apart_by_content(read):
    scenario = read(town_json(), "town.toml")
    assert scenario == read(TOML, "town.json")
    assert scenario.fleet == Fleet("depot", 10)
    assert scenario.storm == Storm(1, reports=(Report(2, 0.5), Report(4, 2)))


@pytest.mark.parametrize("opening", ["", "\n\t", "# Mine.\n\n# CAPACITY: 3\n"])
def test_toml_may_open_with_either_kind_of_table(read, opening):
    streets = "[[streets]]\nid = 1\nfrom = 1\nto = 1\ntime = 1\n"
    fleet = "[fleet]\ndepot = 1\ncapacity = 2\n"
    assert read(opening + streets + fleet) == read(opening + fleet + streets)


def test_numbers_are_ids_and_the_file_gives_a_missing_name(read):
    streets = [{"id": 7, "from": 1, "to": "2", "time": 1, "two_way": True, "cost": None}]
    scenario = read(json.dumps({"streets": streets, "fleet": {"depot": 2, "capacity": 1}}))
    (street,) = scenario.streets
    assert (street.id, street.origin, scenario.fleet.depot) == ("7", "1", "2")
    assert scenario.name == "town"


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"fleet.capcity": 1}, 'unknown key "capcity" in fleet. Did you mean "capacity"?'),
        ({"bsae": "x"}, 'unknown key "bsae". Did you mean "base"?'),
        ({"storm.z": 1}, "The keys there are speed, heading, position, reports."),
        ({"fleet.depot": GONE}, 'the key "depot" is missing in fleet.'),
        ({"fleet.Depot": "mill"}, 'the key "Depot" is given twice in fleet.'),
        ({"streets.1.time": math.nan}, 'streets[1, id "s2"].time is NaN'),
        ({"storm.speed": math.inf}, "storm.speed is inf, but must be a finite number"),
        ({"fleet.capacity": 10**400}, "fleet.capacity is a huge number"),
        ({"fleet.capacity": "10"}, 'fleet.capacity is "10", but must be a number.'),
        ({"fleet.capacity": True}, "fleet.capacity is true, but must be a number."),
        ({"fleet.vehicles": 2.5}, "fleet.vehicles is 2.5, but must be a whole number."),
        ({"streets.0.service.window": [1]}, "is [1], but must be a list of 2 values."),
        ({"decision": {"compute": "fast"}}, 'decision.compute is "fast", but must be'),
        ({"format": 3, "novelty": 1}, "format 3 is newer than this stormroute"),
        ({"format": "one"}, 'format is "one", but must be the number 1 or 2.'),
        ({"kind": "griting"}, 'Did you mean "gritting"?'),
    ],
)
def test_a_wrong_key_or_value_is_named(refusal, changes, sentence):
    assert sentence in refusal(town_json(changes))


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ('{"type": "FeatureCollection"}', "must first go through `stormroute import`"),
        ("from,to,length\na,b,1\n", "must first go through `stormroute import`"),
        ('{"name": "a", "name": "b"}', 'the key "name" is given twice, as "a" and "b".'),
        ('name = "a"\nname = "b"\n', "line 2 is not valid TOML (a key is given twice)"),
        ('name = "a"\nload = 6 t\n', 'Text and quantities go in quotes: "6 t".'),
        ('name = "a"\nload = \u201c6 t\u201d\n', "Use straight quotes"),
        ('[[trucks]]\nload = "6 t"\n', "this is a service file, not a scenario"),
        ('name = "a"\nper_km = 2,5\n', "Write a number without commas"),
        ('{\n"name": "a",\n"x" 1\n}', "line 3, column 5 is not valid JSON"),
        ('{"name": "\\ud800"}', "name is not valid Unicode"),
        ('{"name": ' + "9" * 5000 + "}", "thousands of digits"),
        ("seconds_per_unit = nan", "seconds_per_unit is NaN"),
        ("name = 2024-01-31", 'name is "2024-01-31", but must be text.'),
        ('// mine\n{"name": "a"}', "JSON has no comments"),
        ('{"name": "a",\n}\n', "comma"),
        ("[{}]", "holds a list"),
        (TOML[:-9], "truncated"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_syntax_is_named(refusal, text, sentence):
    assert sentence in refusal(text)


@pytest.mark.parametrize("indent", [None, 1])
def test_json_cut_anywhere_is_called_truncated(refusal, indent):
    text = json.dumps(town({"streets.0.two_way": False}), indent=indent)
    for length in range(1, len(text)):
        assert "truncated" in refusal(text[:length])


def test_a_base_is_merged_by_key_and_its_lists_are_replaced(read, tmp_path):
    (tmp_path / "maps").mkdir()
    read(town_json(), "maps/town.json")
    read('base = "town.json"\nfleet.vehicles = 2', "maps/small.toml")
    scenario = read("base = 'maps\\small.toml'\nfleet.capacity = 7\nstorm.reports = []")
    assert scenario.fleet == Fleet("depot", 7, vehicles=2)
    assert scenario.storm == Storm(1)
    assert read('{"base": "maps/town.json", "storm": null}').storm is None


def test_a_fault_in_a_base_names_the_base(read, tmp_path):
    (tmp_path / "map.json").write_text(json.dumps(town({"streets.0.tme": 1})))
    with pytest.raises(InputError, match=r'map\.json: unknown key "tme"'):
        read('base = "map.json"')


def test_a_base_that_is_missing_or_circular_is_refused(refusal):
    assert "no such file" in refusal('base = "gone.json"')
    assert "town -> town" in refusal('base = "town"')


PLACES = [
    *["format", "kind", "base", "name", "nodes", "nodes.0", "nodes.0.id", "nodes.0.x", "timing"],
    *["streets.0.from", "streets.0.time", "streets.0.service.curve", "streets.0.service.window"],
    *["streets.0.service.demand", "fleet.vehicles", "fleet.capacity", "storm.reports.0.time"],
    "decision",
]
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=6,
)


@settings(max_examples=300, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(PLACES), VALUES)
def test_any_value_anywhere_is_refused_or_survives_saving(read, tmp_path, place, value):
    scenario = read(town_json())
    with suppress(InputError):
        scenario = read(json.dumps(town({place: value})))
    write_scenario(scenario, tmp_path / "town.json")
    assert reading.read(tmp_path / "town.json") == scenario


def test_a_large_town_is_read_whole(tmp_path):
    write_scenario(large := grid(1, 400), tmp_path / "town.json")
    assert reading.read(tmp_path / "town.json") == large


def test_reading_loads_no_numpy():
    code = (
        "import sys; from stormroute import read; from stormroute.kinds.gritting import generate;"
        "read('examples/ring.json'); generate.grid(); sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
