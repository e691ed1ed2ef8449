"""compose.yaml's own commands, run as local processes. Only host names and ports are replaced."""

import json
import os
import re
import subprocess
import sysconfig
from contextlib import ExitStack

import pytest

import stormroute
from stormroute.cli import built_in
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.rescue.generate import flood
from tests.support.broker import wait_until
from tests.support.command import environment, without_timing
from tests.support.dashboards import DASHBOARDS, Page
from tests.support.outside import ROOT
from tests.support.servers import ask_prometheus, background, free_port, own_broker, tool

STRATEGIES = ["preemptive", "continuous", "buffered"]
AGENTS = ["garage", "weather_station", "call_center", "decision_center"]


def configuration(*flags, **variables):
    """The services, as Compose itself resolves them."""
    command = [tool("docker-compose"), "--env-file", os.devnull, *flags, "config", "--format=json"]
    done = subprocess.run(
        command, cwd=ROOT, env=environment(**variables), capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["services"]


def mounted(service, target):
    return next((v["source"] for v in service.get("volumes", ()) if v["target"] == target), None)


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    port, folder = free_port(), tmp_path_factory.mktemp("broker")
    with own_broker(folder, port, **configuration()["rabbitmq"]["environment"]):
        yield port


class Stack(ExitStack):
    def __init__(self, services, broker, folder):
        super().__init__()
        self.services, self.folder = services, folder
        self.prometheus = free_port()
        self.places = {f"{name}:9464": free_port() for name in ["metronome", *STRATEGIES]}
        self.places |= {"rabbitmq:5672": broker, "127.0.0.1:9090": self.prometheus}

    def local(self, text, service=""):
        text = re.sub(r"(0\.0\.0\.0|127\.0\.0\.1):9464", f"{service}:9464", text)
        for place, port in self.places.items():
            text = text.replace(place, f"127.0.0.1:{port}")
        return text

    def run(self, name, command, log):
        service = self.services[name]
        variables = {key: self.local(v, name) for key, v in service.get("environment", {}).items()}
        path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
        process = background(
            [self.local(word, name) for word in command],
            self.folder / log,
            env=environment(PATH=path, **variables),
            cwd=mounted(service, "/scenarios") or self.folder,
        )
        return self.enter_context(process)

    def start(self, name):
        return self.run(name, self.services[name]["command"], name)

    def health(self, *names):
        checks = []
        for name in names:
            form, *words = self.services[name]["healthcheck"]["test"]
            command = words if form == "CMD" else ["sh", "-c", *words]
            checks.append(self.run(name, command, f"{name}-health"))
        return [check.wait(60) == 0 for check in checks]

    def start_prometheus(self):
        source = ROOT / mounted(self.services["prometheus"], "/etc/prometheus/prometheus.yml")
        (self.folder / "prometheus.yml").write_text(self.local(source.read_text()))
        # Debian's build would otherwise use the system's configuration and data.
        flags = [
            f"--config.file={self.folder / 'prometheus.yml'}",
            f"--storage.tsdb.path={self.folder / 'data'}",
            f"--web.listen-address=127.0.0.1:{self.prometheus}",
        ]
        self.run("prometheus", [tool("prometheus"), *flags], "prometheus")

    def values(self, query):
        answer = ask_prometheus(self.prometheus, "query", query=query) or {"result": []}
        return [float(series["value"][1]) for series in answer["result"]]

    def panels(self, dashboard, *runs):
        """The last value of each series, by its panel's title. With no `runs`, the newest's."""
        page = Page(self.prometheus, dashboard)
        rows = (page.choose(*runs) if runs else page).rows().values()
        return {title: list(found.values()) for row in rows for title, found in row.items()}


def test_a_mounted_scenario_is_played_and_every_panel_shows_it(broker, tmp_path):
    (tmp_path / "towns").mkdir()
    town = tmp_path / "towns/my town.json"
    write_scenario(grid(2, 25, 0.4), town)
    choices = {"planner": "vnd", "window": "4", "compute": "13"}
    expected = {each: stormroute.run(town, strategy=each, **choices) for each in STRATEGIES}
    choices |= {"scenarios": str(town.parent), "scenario": town.name}
    choices |= {"strategy": "buffered", "pace": "2000"}
    variables = {f"STORMROUTE_{key.upper()}": value for key, value in choices.items()}

    with Stack(configuration("--profile=compare", **variables), broker, tmp_path) as stack:
        stack.start_prometheus()
        agents = [stack.start(name) for name in AGENTS]
        wait_until(lambda: all("is waiting for metronome" in agent.err() for agent in agents), 60)
        assert stack.health(*AGENTS, "metronome") == [True, True, True, True, False]
        # The result is otherwise printed as a table, without its routes.
        stack.services["metronome"]["environment"]["STORMROUTE_OUT"] = str(tmp_path / "out")
        metronome, *_ = [stack.start(name) for name in ["metronome", *STRATEGIES]]
        assert [agent.wait(200) for agent in agents] == [0] * len(AGENTS)
        wait_until(lambda: stack.values("stormroute_finished") == [1] * 4, 90)
        assert stack.health("garage", "metronome", *STRATEGIES) == [False, True, True, True, True]

        result = json.loads((tmp_path / "out/result.json").read_text())
        assert without_timing(result) == without_timing(expected["buffered"].to_dict())
        story = stack.panels("run.json", "storm-buffered")
        assert story["Cost"] == [pytest.approx(result["cost"], rel=1e-12)]
        assert story["Overtimes"] == [result["overtimes"]] != [0]
        served = sum(leg["served"] for route in result["routes"] for leg in route["legs"])
        assert sum(story["Passes"]) == sum(story["Streets served"]) == served
        compared = stack.panels("compare.json", *STRATEGIES)
        assert sorted(compared["Cost"]) == pytest.approx(sorted(r.cost for r in expected.values()))
        assert sorted(compared["Overtimes"]) == sorted(r.overtimes for r in expected.values())
        runs = ask_prometheus(
            stack.prometheus, "label/run/values", **{"match[]": "stormroute_run_info"}
        )
        assert set(runs) == {"storm-buffered", *STRATEGIES}

        metronome.terminate()
        assert metronome.wait(30) == 0


def test_a_flood_is_played_and_its_panels_show_it(broker, tmp_path):
    scenario = flood(1, requests=12)
    write_scenario(scenario, tmp_path / "flood.json")
    expected = stormroute.run(scenario, planner="edf")
    choices = {"scenarios": str(tmp_path), "scenario": "flood.json", "planner": "edf"}
    variables = {f"STORMROUTE_{key.upper()}": value for key, value in choices.items()}
    with Stack(configuration(STORMROUTE_PACE="inf", **variables), broker, tmp_path) as stack:
        stack.start_prometheus()
        agents = [stack.start(name) for name in AGENTS]
        wait_until(lambda: all("is waiting for metronome" in agent.err() for agent in agents), 60)
        stack.start("metronome")
        assert [agent.wait(200) for agent in agents] == [0] * len(AGENTS)
        wait_until(lambda: stack.values("stormroute_finished") == [1], 90)
        for dashboard in ("run.json", "compare.json"):
            story = stack.panels(dashboard)
            assert story["Cost"] == [pytest.approx(expected.cost)]
            assert sum(story["People rescued"]) == sum(r.people for r in scenario.requests)
            assert sum(story["People waiting"]) == sum(story["Deadlines missed"]) == 0


def test_with_no_scenario_the_built_in_storm_is_played(broker, tmp_path):
    expected = stormroute.run(built_in.storm(0), planner="vnd")
    services = configuration(STORMROUTE_PLANNER="vnd", STORMROUTE_PACE="inf")
    with Stack(services, broker, tmp_path) as stack:
        metronome = stack.start("metronome")
        wait_until(lambda: "is waiting for decision_center" in metronome.err(), 60)
        agents = [stack.start(name) for name in AGENTS]
        assert [agent.wait(200) for agent in agents] == [0] * len(AGENTS)
        wait_until(lambda: "stay up" in metronome.err())
        assert metronome.out().split()[:2] == ["Cost", f"{expected.cost:,.2f}"]


def test_images_are_pinned_ports_are_on_loopback_and_all_is_checked():
    services = configuration("--profile=compare")
    ours = {name for name, service in services.items() if "stormroute" in service["image"]}
    assert ours == {"metronome", *AGENTS, *STRATEGIES}
    assert services["rabbitmq"]["environment"]["RABBITMQ_DEFAULT_USER"] != "guest"
    for service in services.values():
        assert re.search(r":v?\d+\.\d+\.\d+", service["image"])
        assert service["healthcheck"]["test"]
        assert all(port["host_ip"] == "127.0.0.1" for port in service.get("ports", ()))
        binds = [volume for volume in service.get("volumes", ()) if volume["type"] == "bind"]
        assert all((ROOT / bind["source"]).exists() and bind["read_only"] for bind in binds)


def test_grafana_opens_on_a_dashboard_that_is_mounted():
    grafana = configuration()["grafana"]
    home = grafana["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"]
    folder, _, name = home.rpartition("/")
    assert (ROOT / mounted(grafana, folder) / name).samefile(DASHBOARDS / "run.json")
    provider = ROOT / "docker/grafana/provisioning/dashboards/stormroute.yaml"
    assert f"path: {folder}\n" in provider.read_text()
