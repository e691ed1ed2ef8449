import subprocess
import sys

import pytest

from stormroute.runtime import roles


def test_ids_name_their_roles():
    ids = ["decision_center", "weather_station", "v1", "v20"]
    assert [roles.role_of(i) for i in ids] == [*ids[:2], "vehicle", "vehicle"]


@pytest.mark.parametrize("agent", ["v0", "v01", "v1\n", "vehicle", ""])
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
