"""compose.yaml's own commands, variables, mounts, users and dependencies, as local processes."""

import json
import re
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from typer.main import get_command

import stormroute
from metronome import read_journal
from stormroute.cli import built_in
from stormroute.cli.app import app
from stormroute.formats.writing import write_scenario
from stormroute.kinds.rescue.generate import flood
from tests.support.broker import wait_until
from tests.support.command import without_timing
from tests.support.compose import (
    AGENTS,
    STRATEGIES,
    Image,
    Stack,
    configuration,
    mounted,
    rabbitmq_4,
)
from tests.support.dashboards import DASHBOARDS, Page
from tests.support.examples import RING
from tests.support.mayhem import Clock
from tests.support.outside import ROOT

FAILED = 'service "decision_center" didn\'t complete successfully: exit {}'
AT_ONCE = "class AtOnce:\n    def start_at(self, moment):\n        return moment.now\n"


@contextmanager
def open_folder():
    # Not under tmp_path, which only its owner may enter.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    with rabbitmq_4(tmp_path_factory.mktemp("broker")) as broker, open_folder() as folder:
        yield Image(folder), broker


@pytest.fixture
def stack(engine):
    with open_folder() as folder, Stack(*engine, folder) as stack:
        shutil.copy(RING, stack.towns / "my town.json")
        yield stack


def expect(stack, scenario=RING, **choices):
    result = stormroute.run(scenario, **choices)
    stack.image.take_compiled()
    return without_timing(result.to_dict())


def result_in(stack, night, service="metronome"):
    """Waits for the night's report too."""
    said = f"The report is ./out/{night}/report.html"
    wait_until(lambda: said in stack[service].log() or not stack[service].running, 120)
    assert stack[service].running, stack[service].log()
    assert "<svg" in (stack.out / night / "report.html").read_text()
    return without_timing(json.loads((stack.out / night / "result.json").read_text()))


def statuses(stack):
    return {name: stack[name].process.wait(60) for name in ["metronome", *AGENTS]}


def nights(stack):
    return sorted(path.name for path in stack.out.iterdir())


def play_until(stack, night, time):
    """The rounds so far."""
    journal = stack.out / night / "journal.msgpack"
    wait_until(lambda: journal.exists() and Clock(journal)() > time, 120)
    return read_journal(journal).rounds


def test_each_up_leaves_the_user_a_night_and_its_report(stack):
    choices = {"planner": "vnd", "window": 40, "compute": 30}
    expected = {each: expect(stack, strategy=each, **choices) for each in STRATEGIES}
    choices |= {"scenario": "my town.json", "strategy": "buffered"}
    stack.start_prometheus()
    stack.up("--profile=compare", **choices)
    assert stack.outcome() is None
    assert result_in(stack, "storm-buffered-001") == expected["buffered"]
    for each in STRATEGIES:
        assert result_in(stack, f"{each}-001", each) == expected[each]
    assert [stack[name].process.wait(30) for name in AGENTS] == [0] * 4
    assert stack.health("metronome", *STRATEGIES) == [True] * 4
    costs = {each: expected[each]["cost"] for each in STRATEGIES}
    costs["storm-buffered"] = costs["buffered"]
    wait_until(lambda: stack.values("stormroute_finished") == dict.fromkeys(costs, 1), 60)
    compared = stack.panels("compare.json", *STRATEGIES)["Cost"]
    assert sorted(compared) == pytest.approx(sorted(costs[each] for each in STRATEGIES))

    # The metronome's container is still up, so a second `up` starts only the others.
    first = {path: path.read_bytes() for path in stack.out.glob("*/*")}
    lingering = stack["metronome"].process
    stack.up("--profile=compare", **choices)
    assert stack.outcome() is None
    assert result_in(stack, "storm-buffered-002") == expected["buffered"]
    assert stack["metronome"].process is lingering
    assert {path: path.read_bytes() for path in first} == first
    assert {path.stat().st_uid for path in (stack.out, *stack.out.rglob("*"))} == {stack.user}
    wait_until(lambda: len(Page(stack.prometheus, "run.json").menu) == len(["Newest", *costs]) + 1)
    wait_until(lambda: stack.values("stormroute_finished") == dict.fromkeys(costs, 1))
    story = stack.panels("run.json")
    assert story["Cost"] == [pytest.approx(costs["buffered"], rel=1e-12)]
    assert story["Overtimes"] == [expected["buffered"]["overtimes"]]
    legs = [leg for route in expected["buffered"]["routes"] for leg in route["legs"]]
    assert sum(story["Passes"]) == sum(story["Streets served"]) == sum(x["served"] for x in legs)
    stack.stop()
    assert [stack[name].status for name in ("metronome", *STRATEGIES)] == [0] * 4


def test_a_night_outlasts_kills_and_ctrl_c(stack):
    expected = expect(stack, planner="vnd")
    choices = {"scenario": "my town.json", "planner": "vnd", "pace": 60}
    stack.up(**choices)
    past = play_until(stack, "storm-001", 0)
    for name in ("decision_center", "metronome"):
        assert stack[name].worker().uids().real == stack.user
        stack[name].worker().kill()
    wait_until(lambda: len(play_until(stack, "storm-001", 0)) > len(past) + 2, 60)
    for name in ("decision_center", "metronome"):
        assert f"{name} died with signal 9 (Killed), and is restarted." in stack[name].log()

    stack["metronome"].stop()  # The first that Ctrl-C stops.
    assert stack.health(*AGENTS, "metronome") == [True, True, True, True, False]
    stack.stop()
    assert set(statuses(stack).values()) == {143}
    stack.up(**choices)
    assert stack.outcome() is None
    assert result_in(stack, "storm-001") == expected
    assert "Resuming the night in ./out/storm-001." in stack["metronome"].log()
    # Plans carry their wall-clock seconds, so a night that began again would differ.
    assert read_journal(stack.out / "storm-001/journal.msgpack").rounds[: len(past)] == past
    assert nights(stack) == ["storm-001"]


@pytest.mark.parametrize("change", ["the scenario", "a variable", "down"])
def test_an_unfinished_night_is_left_as_it_is_after_a_change(stack, change):
    def begins(night):
        wait_until((stack.out / night / "scenario.json").exists, 60)

    choices = {"scenario": "my town.json", "planner": "vnd", "pace": 1}
    stack.up("--profile=compare", only="buffered", **choices)
    begins("buffered-001")
    wait_until(lambda: (stack.out / "buffered-001/journal.msgpack").exists())
    stack.down() if change == "down" else stack.stop()
    if change == "the scenario":
        town = json.loads(RING.read_text())
        town["fleet"]["capacity"] += 1
        (stack.towns / "my town.json").write_text(json.dumps(town))
    choices |= {"seed": 1} if change == "a variable" else {}
    stack.up("--profile=compare", only="buffered", **choices)
    begins("buffered-002")
    assert (stack.out / "buffered-001/journal.msgpack").exists()


def test_bad_input_stops_everything_with_its_cause(stack):
    (stack.towns / "bad.json").write_text('{"format": 1, "stretes": []}')
    stack.up(scenario="bad.json")
    assert stack.outcome() == FAILED.format(1)
    assert statuses(stack) == {"metronome": 2} | dict.fromkeys(AGENTS, 1)
    cause = stack["metronome"].log().splitlines()[-1]
    assert re.match("bad.json: .*stretes", cause)
    for name in AGENTS:
        assert stack[name].log().endswith(f"The run 'storm' has failed: {cause}\n")
    assert nights(stack) == []


def test_a_failing_plug_in_stops_everything_and_the_next_up_plays_a_new_night(stack):
    (stack.towns / "when.py").write_text(AT_ONCE.replace("moment.now", "1 / 0"))
    expected = expect(stack, planner="exact", strategy="continuous")
    choices = {"scenario": "my town.json", "planner": "exact", "strategy": "when.py:AtOnce"}
    stack.up(**choices)
    assert stack.outcome() == FAILED.format(1)
    stack["metronome"].stop()  # As --abort-on-container-failure does.
    assert set(statuses(stack).values()) == {1}
    for name in ("metronome", *AGENTS):
        assert "AtOnce raised ZeroDivisionError at when.py, line 3" in stack[name].log()
        assert "restarted" not in stack[name].log()

    (stack.towns / "when.py").write_text(AT_ONCE)
    stack.up(**choices)
    assert stack.outcome() is None
    result = result_in(stack, "storm-when_py_AtOnce-002")
    assert (result["cost"], result["routes"]) == (expected["cost"], expected["routes"])
    kept = json.loads((stack.out / "storm-when_py_AtOnce-002/scenario.json").read_text())
    assert kept["decision"]["planner"] == "exact"


def test_a_planner_that_kills_its_process_every_time_is_given_up(stack):
    crash = "import os\nclass Crash:\n    def plan(self, problem):\n        os.abort()\n"
    (stack.towns / "mine.py").write_text(crash)
    stack.up(scenario="my town.json", planner="mine.py:Crash")
    assert stack.outcome() == FAILED.format(1)
    assert set(statuses(stack).values()) == {1}
    assert "decision_center died 6 times, the last with signal 6" in stack["garage"].log()


def test_with_no_scenario_the_built_in_storm_is_played(stack):
    expected = expect(stack, built_in.storm(0), planner="vnd")
    stack.up(planner="vnd")
    assert stack.outcome() is None
    assert result_in(stack, "storm-001") == expected
    assert stack["metronome"].process.out().split()[:2] == ["Cost", f"{expected['cost']:,.2f}"]
    stack.run("cli", "export", "/out/storm-001", "--out", "routes.csv")
    assert (stack.towns / "routes.csv").stat().st_uid == stack.user


def test_a_flood_is_played_and_its_panels_show_it(stack):
    write_scenario(scenario := flood(1, requests=12), stack.towns / "flood.json")
    expected = expect(stack, scenario, planner="edf")
    stack.start_prometheus()
    stack.up(scenario="flood.json", planner="edf")
    assert stack.outcome() is None
    wait_until(lambda: stack.values("stormroute_finished") == {"storm": 1}, 60)
    for dashboard in ("run.json", "compare.json"):
        story = stack.panels(dashboard)
        assert story["Cost"] == [pytest.approx(expected["cost"])]
        assert sum(story["People rescued"]) == sum(r.people for r in scenario.requests)
        assert sum(story["People waiting"]) == sum(story["Deadlines missed"]) == 0


def test_every_flag_of_a_night_has_its_variable_passed_on():
    flags = {each.envvar for each in get_command(app).commands["agent"].params} - {None}
    passed = configuration()["metronome"]["environment"]
    # The entrypoint names a folder for each night, and only a vehicle has an id.
    assert flags - set(passed) == {"STORMROUTE_OUT", "STORMROUTE_ID"}


def test_a_folder_needs_no_dot_and_only_nights_are_written():
    services = configuration("--profile=compare", STORMROUTE_SCENARIOS="towns", STORMROUTE_OUT="x")
    assert mounted(services["decision_center"], "/scenarios") == str(ROOT / "towns")
    written = {
        name: mount["source"]
        for name, service in services.items()
        for mount in service.get("volumes", ())
        if mount["type"] == "bind" and not mount.get("read_only")
    }
    assert written == dict.fromkeys(["metronome", *STRATEGIES], str(ROOT / "x"))


def test_images_are_pinned_ports_are_on_loopback_and_all_is_checked():
    services = configuration("--profile=compare")
    assert services["rabbitmq"]["environment"]["RABBITMQ_DEFAULT_USER"] != "guest"
    for name, service in services.items():
        assert re.search(r":v?\d+\.\d+\.\d+", service["image"])
        assert name == "verdict" or service["healthcheck"]["test"]
        assert all(port["host_ip"] == "127.0.0.1" for port in service.get("ports", ()))
        sources = [v["source"] for v in service.get("volumes", ()) if v.get("read_only")]
        assert all(Path(source).exists() for source in sources)


def test_grafana_opens_on_a_dashboard_that_is_mounted():
    grafana = configuration()["grafana"]
    home = grafana["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"]
    folder, _, name = home.rpartition("/")
    assert Path(mounted(grafana, folder), name).samefile(DASHBOARDS / "run.json")
    provider = ROOT / "docker/grafana/provisioning/dashboards/stormroute.yaml"
    assert f"path: {folder}\n" in provider.read_text()
