"""The names that `stormroute` exports, and scenarios that are built from them."""

import ast
import inspect
import math
import subprocess
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace

import stormroute
from stormroute import (
    Delay,
    Fleet,
    Horizon,
    Incident,
    InputError,
    Node,
    PeriodicFleet,
    PeriodicScenario,
    PeriodicService,
    PeriodicStreet,
    Refill,
    Report,
    Request,
    RescueFleet,
    RescueScenario,
    Scenario,
    Service,
    Storm,
    Street,
    Timing,
    Unit,
)
from stormroute.formats.writing import write_scenario
from stormroute.kinds.reading import validate

LANE = Street("lane", "depot", "mill", time=10, two_way=True)
TOWN = Scenario(
    name="town",
    nodes=(Node("depot", 0, 0), Node("mill", 100, 0)),
    streets=(replace(LANE, service=Service(demand=5)),),
    fleet=Fleet("depot", capacity=10, refill=Refill(("depot",))),
    timing=Timing(half_window=100),
    storm=Storm(speed=1, reports=(Report(5, 2),)),
)
FLOOD = RescueScenario(
    name="flood",
    streets=(LANE,),
    fleet=RescueFleet("depot", (Unit("boat-1", "boat", capacity=4),)),
    requests=(Request("r1", "mill", 0, 100, people=3, priority=2, category="boat"),),
    delays=(Delay("mill", 50, 60, travel=5),),
)
WEEK = PeriodicScenario(
    name="week",
    streets=(
        PeriodicStreet("lane", "depot", "mill", 10, two_way=True, service=PeriodicService(2)),
    ),
    fleet=PeriodicFleet("depot", capacity=10),
    horizon=Horizon(days=5),
)


def test_each_name_is_at_run_time_what_a_type_checker_is_told():
    tree = ast.parse(Path(stormroute.__file__).read_text())
    block = next(node for node in tree.body if isinstance(node, ast.If))
    declared = {}
    exec(ast.unparse(ast.Module(block.body, [])), {}, declared)
    assert declared == {name: getattr(stormroute, name) for name in stormroute.__all__}


def test_the_types_load_nothing_heavy():
    code = "import sys; from stormroute import *; print({'numpy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize("name", ["read", "run", "solve"])
def test_every_argument_is_documented(name):
    function = getattr(stormroute, name)
    arguments = inspect.signature(function).parameters
    assert [each for each in arguments if f" {each}: " not in function.__doc__] == []


@pytest.mark.parametrize("scenario", [TOWN, FLOOD, WEEK], ids=lambda each: each.kind)
def test_a_scenario_built_in_python_is_the_one_that_its_file_gives(tmp_path, scenario):
    write_scenario(scenario, tmp_path / "saved.json")
    assert validate(scenario) == stormroute.read(tmp_path / "saved.json") == scenario


def test_what_a_file_may_say_loosely_may_be_said_so_in_python():
    loose = replace(
        TOWN,
        streets=list(TOWN.streets),
        fleet={"depot": "depot", "capacity": 10, "refill": {"nodes": ["depot"]}},
        incidents=[Incident("Closure", 500, street="lane")],
        decision=None,
    )
    assert validate(loose) == replace(TOWN, incidents=(Incident("closure", 500, street="lane"),))
    # Along the lane and back, inside its window.
    assert stormroute.solve(loose, method="vnd").cost == 20


@pytest.mark.parametrize("function", [stormroute.run, stormroute.solve])
@pytest.mark.parametrize(
    ("scenario", "changes", "message"),
    [
        (TOWN, {"fleet": Fleet("depot", 4)}, 'street "lane" needs 5, but a vehicle holds 4'),
        (TOWN, {"fleet": Fleet("depot", math.nan)}, "fleet.capacity is NaN"),
        (TOWN, {"fleet": Fleet("dept", 10)}, 'unknown node "dept". Did you mean "depot"?'),
        (TOWN, {"storm": Storm("fast")}, 'storm.speed is "fast", but must be a number'),
        (FLOOD, {"streets": (LANE, LANE)}, 'the id "lane" is repeated'),
        (FLOOD, {"fleet": Fleet("depot", 4)}, 'unknown key "capacity" in fleet'),
        (WEEK, {"fleet": PeriodicFleet("depot", 0)}, "fleet.capacity is 0, but must be positive"),
    ],
)
def test_a_scenario_built_in_python_is_refused_as_a_file_is(function, scenario, changes, message):
    with pytest.raises(InputError) as caught:
        function(replace(scenario, **changes))
    assert str(caught.value).startswith(f"{scenario.name}: ")
    assert message in str(caught.value)
