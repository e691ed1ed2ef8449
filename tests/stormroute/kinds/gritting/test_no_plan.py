import json

import pytest

import stormroute
from stormroute.errors import InputError
from tests.support.scoring import town

UNITS = {"kg_per_unit": 500, "seconds_per_unit": 60, "start": "2027-01-15T04:00:00+00:00"}


def refusal(folder, command, fleet, **keys):
    (folder / "town.json").write_text(json.dumps(town(fleet, **keys)))
    with pytest.raises(InputError) as caught:
        command(folder / "town.json", effort=0.01)
    return str(caught.value)


@pytest.mark.parametrize("command", [stormroute.solve, stormroute.run])
def test_the_limits_are_in_tonnes_and_hours(tmp_path, command):
    message = refusal(tmp_path, command, {"vehicles": 1, "shift": 62, "deadline": 120}, **UNITS)
    assert (
        "search found no plan that keeps to the trucks' limits: 1 truck of 5 t, with no refills, "
        "on a shift of 1 h 02 min, back by Fri 15 Jan 06:00. Raise one of them, or ask"
    ) in message


def test_a_scenario_without_units_has_its_own_keys(tmp_path):
    message = refusal(tmp_path, stormroute.solve, {"vehicles": 1, "shift": 62})
    assert message.endswith("fleet.vehicles 1 and fleet.shift 62. Raise one of them.")
