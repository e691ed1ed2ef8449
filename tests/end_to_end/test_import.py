import json
import re
import subprocess
import sys

import pytest

from tests.support.command import refusal, result_of, stormroute
from tests.support.maps import BLOCKS, osm, saved
from tests.support.outside import data, judge


def test_import_accounts_for_what_it_left_out(tmp_path):
    town = saved(tmp_path / "town.osm", osm(BLOCKS | {6: [7, 8]}, {6: {"name": "Far Lane"}}))
    done = stormroute("import", town, "--out", tmp_path / "town.json")
    assert "Kept 5 streets, 0.8 km: 87.5%" in done.stdout
    assert "1 street, 0.1 km: not joined to the main network" in done.stdout
    (lost,) = json.loads((tmp_path / "town.left-out.geojson").read_text())["features"]
    assert lost["properties"]["name"] == "Far Lane"
    assert lost["geometry"]["coordinates"] == [[0, 0.002], [0.001, 0.002]]
    assert "OpenStreetMap" in json.loads((tmp_path / "town.json").read_text())["credit"]


def test_the_map_is_never_overwritten(tmp_path):
    town = saved(tmp_path / "town.osm", osm(BLOCKS))
    assert "would overwrite this map" in refusal("import", town, "--out", town)


def test_a_missing_extra_is_named(tmp_path):
    code = "import sys; sys.modules['pyproj'] = None; from stormroute.cli import main; main()"
    command = [sys.executable, "-c", code, "import", "town.osm", "--out", tmp_path / "town.json"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert 'pip install "stormroute[maps]"' in done.stderr


@pytest.mark.parametrize(
    "name", ["moscow.osm.gz", "Outremont.graphml", "edgelist_sleeping_giant.csv"]
)
def test_a_real_map_imports_and_runs(tmp_path, name):
    out = tmp_path / "town.json"
    nodes = ["--nodes", data("maps/nodelist_sleeping_giant.csv")] if name.endswith("csv") else []
    assert stormroute("import", data(f"maps/{name}"), *nodes, "--out", out).returncode == 0
    result = result_of("run", out, "--effort", 0.01)
    assert judge(out, result) == pytest.approx(result["cost"])


@pytest.mark.parametrize(
    "name", ["Helsinki.osm.pbf", "harrisburg.osm.pbf", "TRANS_Centerlines.geojson"]
)
def test_most_of_a_larger_map_is_kept(tmp_path, name):
    done = stormroute("import", data(f"maps/{name}"), "--out", tmp_path / "town.json")
    assert float(re.search(r"([\d.]+)% of the public", done.stdout)[1]) >= 85
