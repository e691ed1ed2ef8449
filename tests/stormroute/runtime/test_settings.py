import pytest
from msgspec.structs import replace

import stormroute
from stormroute.runtime.settings import Flags, choose_policy
from stormroute.scenario import Decision
from tests.support.outside import ROOT

RING = stormroute.read(ROOT / "examples" / "ring.json")
UNDECIDED = replace(RING, decision=Decision())


def test_the_caller_beats_the_file_and_the_file_beats_the_defaults():
    policy = choose_policy(RING, "ring", Flags(seed=0, compute="0"))
    assert (policy.strategy, policy.window, policy.compute) == ("continuous", 100, 0)


def test_the_default_window_is_in_time_units():
    seconds = choose_policy(UNDECIDED, "ring", Flags(seed=0)).window
    minutes = choose_policy(replace(UNDECIDED, seconds_per_unit=60), "ring", Flags(seed=0)).window
    assert seconds == pytest.approx(60 * minutes)
    assert minutes > 0


def test_the_default_window_holds_a_fixed_computation():
    assert choose_policy(UNDECIDED, "ring", Flags(seed=0, compute=40)).window == 40


def test_a_wrong_choice_in_a_file_names_the_file():
    scenario = replace(RING, decision=Decision(planner="best"))
    with pytest.raises(stormroute.InputError, match=r"ring.json: decision.planner is 'best'"):
        choose_policy(scenario, "ring.json", Flags(seed=0))
