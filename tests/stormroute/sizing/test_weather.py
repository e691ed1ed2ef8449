"""Sizing a fleet for the first forecast of real weather."""

import json

import pytest

import stormroute
from stormroute.sizing.document import to_json
from tests.support.examples import TWO_FORECASTS
from tests.support.fleets import studied
from tests.support.verdicts import changed
from tests.support.weather_nights import saved

# A truck has the salt and the hours for one street, and both streets really freeze.
SMALL = {"fleet.capacity": 1, "fleet.shift": 10, "weather.actual.1": 160}


def sized(folder, changes):
    night = changed(json.loads(TWO_FORECASTS.read_text()), SMALL | changes)
    return json.loads(to_json(studied(saved(night, folder))))


def test_it_sizes_for_the_streets_that_are_called_for_and_says_that_they_are_few(tmp_path):
    found = sized(tmp_path, {})
    assert (found["recommended"], found["sizes"][0]["cost"]) == (1, pytest.approx(32))
    assert found["notes"][0].startswith("The first forecast calls for only 1 of the 2 streets")


def test_with_a_chance_of_0_it_sizes_for_every_street(tmp_path):
    found = sized(tmp_path, {"weather.chance": 0})
    assert found["recommended"] == 2
    assert not any("calls for only" in note for note in found["notes"])


def test_a_forecast_that_calls_for_nothing_is_refused(tmp_path):
    with pytest.raises(stormroute.InputError, match=r"gives no street a chance of 0.25, so there"):
        sized(tmp_path, {"weather.forecasts.0.members": [[None, None]]})
