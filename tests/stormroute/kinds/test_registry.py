from typing import get_args

import pytest

from stormroute.kinds.registry import KINDS, SIMULATIONS
from stormroute.scenario import AnyScenario


def test_every_kind_of_scenario_is_registered_once():
    assert [kind.scenario for kind in KINDS] == list(get_args(AnyScenario))
    assert [kind.scenario.kind for kind in KINDS] == ["gritting", "rescue", "periodic"]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.scenario.kind)
def test_a_kind_loads_its_own_parts(kind):
    parts = [kind.load_replay(), *kind.generators.values()]
    if kind.simulation:
        parts += [kind.simulation.load_metrics(), kind.simulation.load_plugin_view()]
    assert {part.__module__.split(".")[2] for part in parts} == {kind.scenario.kind}


def test_a_fleet_tells_a_plug_in_which_kind_it_plans():
    first, second = (simulation.fleet for simulation in SIMULATIONS)
    assert not issubclass(first, second)
    assert not issubclass(second, first)
