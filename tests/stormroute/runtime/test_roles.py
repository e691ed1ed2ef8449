import subprocess
import sys

import pytest

from agents.vehicle import Vehicle
from stormroute.runtime import roles


def test_ids_name_their_roles():
    ids = ["decision_center", "weather_station", "v1", "v20"]
    assert [roles.role_of(i) for i in ids] == [*ids[:2], "vehicle", "vehicle"]


@pytest.mark.parametrize("agent", ["big-1", "u-1", "u1-2", "a b.#*/\n雪-10", "--1"])
def test_a_vehicle_may_be_named_after_any_type(agent):
    assert isinstance(roles.create(agent), Vehicle)


@pytest.mark.parametrize("agent", ["v0", "v01", "v1\n", "vehicle", "", "-1", "big-0", "big-"])
def test_an_unknown_id_is_refused(agent):
    with pytest.raises(ValueError, match="no agent is called"):
        roles.create(agent)


def test_a_vehicle_loads_nothing_heavy():
    code = (
        "import sys; from stormroute.runtime import roles;"
        "roles.create('v1'); roles.load_messages();"
        "print({'numpy', 'numba', 'typer', 'rich'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
