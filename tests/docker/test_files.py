import json
import subprocess
import sys

import pytest
import yaml

from tests.support.outside import ROOT
from tests.support.servers import tool

GRAFANA = ROOT / "docker/grafana"


@pytest.mark.parametrize(
    "command", ["hadolint docker/Dockerfile", "promtool check config docker/prometheus.yml"]
)
def test_the_linters_pass(command):
    name, *arguments = command.split()
    done = subprocess.run([tool(name), *arguments], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_committed_dashboards_are_up_to_date(tmp_path):
    subprocess.run([sys.executable, GRAFANA / "source/build.py", tmp_path], check=True)
    built, committed = (
        {path.name: path.read_text() for path in folder.iterdir()}
        for folder in (tmp_path, GRAFANA / "dashboards")
    )
    assert built == committed, "run python docker/grafana/source/build.py"


@pytest.mark.parametrize("name", ["run.json", "compare.json"])
def test_panels_have_units_and_room_and_use_the_provisioned_datasource(name):
    provisioned = yaml.safe_load((GRAFANA / "provisioning/datasources/prometheus.yaml").read_text())
    (source,) = provisioned["datasources"]
    dashboard = json.loads((GRAFANA / "dashboards" / name).read_text())
    variables = dashboard["templating"]["list"]
    panels = [panel for panel in dashboard["panels"] if panel["type"] != "row"]
    targets = [target for panel in panels for target in panel["targets"]]
    for part in (*variables, *panels, *targets):
        assert part["datasource"] == {"type": source["type"], "uid": source["uid"]}
    assert all(panel["fieldConfig"]["defaults"]["unit"] for panel in panels)
    assert all("$shown" in target["expr"] for target in targets)
    cells = [
        (box["x"] + across, box["y"] + down)
        for box in (panel["gridPos"] for panel in dashboard["panels"])
        for across in range(box["w"])
        for down in range(box["h"])
    ]
    assert len(cells) == len(set(cells))
    assert max(cells)[0] == 23
