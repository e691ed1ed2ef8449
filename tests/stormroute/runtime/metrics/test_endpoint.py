import json
import socket
import subprocess
import time

import pytest

import stormroute
from decision_center.center import DecisionCenter, Ready
from metronome import read_journal
from stormroute.kinds.gritting.generate import grid
from stormroute.outputs.metrics import series
from stormroute.runtime.metrics import endpoint, tracker
from tests.support.broker import broker_url, run_name, wait_until
from tests.support.command import COMMAND, environment, refusal
from tests.support.examples import RING
from tests.support.outside import ROOT
from tests.support.servers import background, fetch, free_port, scrape, tool
from tests.support.services import random_service


@pytest.fixture(scope="module")
def port():
    return free_port()


def rounds(folder):
    """The journal, but for the wall-clock seconds in plans and in the account."""
    recording = read_journal(folder / "journal.msgpack")
    return recording.header, [
        (each.time, answer.agent, answer.wake_at, parcel.to, body)
        for each in recording.rounds
        for answer in each.answers
        for parcel in answer.sent
        for body in [b"" if b"seconds" in bytes(parcel.body) else bytes(parcel.body)]
    ]


@pytest.mark.parametrize("on_broker", [False, True])
def test_watching_changes_nothing_and_ends_on_the_result(port, tmp_path, on_broker):
    town, name = grid(2, 25, 0.4), run_name()
    choices = {"planner": "vnd", "strategy": "preemptive", "window": 2, "compute": 7}
    plain = stormroute.run(town, out=tmp_path / "plain", **choices)
    watching = {"bus": broker_url() if on_broker else "memory", "pace": 20_000, "name": name}
    result = stormroute.run(
        town, out=tmp_path / "watched", metrics=f"127.0.0.1:{port}", **watching, **choices
    )
    assert (result.routes, result.computations) == (plain.routes, plain.computations)
    assert rounds(tmp_path / "watched") == rounds(tmp_path / "plain")

    seen = scrape(port, name)
    parts = {key.split()[1]: value for key, value in seen.items() if key.startswith("cost ")}
    assert parts == result.to_dict()["costs"]
    assert seen["overtimes_total"] == result.overtimes > 0
    assert seen["computation_duration_seconds_count"] == len(result.computations)
    assert seen["vehicles home"] == result.vehicles
    assert seen["bus_messages_total LegDriven"] == sum(len(route.legs) for route in result.routes)
    assert (seen["finished"], seen["streets_remaining"]) == (1, 0)


def test_the_ring_in_mid_run(port):
    seen = {}

    def look(now, _end):
        seen[now] = scrape(port, "ring")

    stormroute.run(RING, metrics=str(port), name="ring", progress=look)
    # As 130 begins, the report of 120 waits for the computation that began at 100.
    assert (seen[130]["events_waiting"], seen[130]["computing"]) == (1, 1)
    # By 430 the front has gone 100 * 0.5 + 20 * 0.6 + 10 * 0.4 + 300 * 0.5. Services began at 50,
    # 150 and 250, and their windows open at 50, 248 and 448.
    expected = {
        "simulated_time_seconds": 430,
        "computations_total applied": 2,
        "frozen_window_seconds": 100,
        "front_position": 216,
        "front_speed": 0.5,
        "streets_served on_time": 1,
        "streets_served early": 2,
        "streets_remaining": 5,
        "cost service": 300,
        "cost timing": 98 + 198,
        "vehicles gritting": 1,
        "vehicle_load_ratio v1": 5 / 8,
        "fleet_load gritting": 5,
        "finished": 0,
    }
    assert {key: seen[430][key] for key in expected} == pytest.approx(expected)


def test_refills_and_incidents_are_counted(port):
    town = grid(1, 25, vehicles=2, breakdowns=1, closures=4)
    result = stormroute.run(town, planner="vnd", metrics=str(port), name="bad")
    seen = scrape(port, "bad")
    legs = [leg for route in result.routes for leg in route.legs]
    assert seen["refills_total"] == sum(leg.refill for leg in legs) > 0
    assert (seen["incidents_total breakdown"], seen["incidents_total closure"]) == (1, 4)
    assert (seen["vehicles broken_down"], seen["vehicles home"]) == (1, 1)
    assert (seen["streets_unserved"], seen["streets_remaining"]) == (len(result.unserved), 0)
    assert seen["streets_closed"] == sum(bool(i.street) and not i.until for i in town.incidents)


@pytest.mark.filterwarnings("ignore:.*no vehicle can refill at")
def test_any_services_metrics_end_on_its_result(port, tmp_path):
    played = 0
    for seed in range(30):
        document = random_service(seed, types=2)
        document["incidents"] = [{"kind": "breakdown", "time": 3, "vehicle": "big-1"}][: seed % 2]
        (source := tmp_path / f"{seed}.json").write_text(json.dumps(document))
        try:
            result = stormroute.run(source, planner="vnd", metrics=str(port), name="service")
        except stormroute.InputError:
            continue  # It has no plan.
        played += 1
        seen = scrape(port, "service")
        assert {part: seen[f"cost {part}"] for part in result.costs.parts()} == result.costs.parts()
        assert seen["type_cost big"] + seen["type_cost small"] == pytest.approx(result.cost)
        passes = sum(leg.served for route in result.routes for leg in route.legs)
        assert seen["type_passes_total big"] + seen["type_passes_total small"] == passes
        assert seen["streets_unserved"] == len(result.unserved)
        assert seen["streets_remaining"] == seen["passes_remaining"] == 0
    assert played >= 15


def test_promtool_accepts_the_page_whatever_the_runs_name(port):
    name = 'a "night"\\\n{é}'
    stormroute.run(RING, metrics=f":{port}", name=name)
    assert scrape(port, name)["finished"] == 1
    check = [tool("promtool"), "check", "metrics"]
    done = subprocess.run(check, input=fetch(port, "/metrics"), capture_output=True, text=True)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")


def test_every_metric_is_in_the_manual(port):
    stormroute.run(RING, metrics=str(port))
    lines = fetch(port, "/metrics").splitlines()
    names = [line.split()[2] for line in lines if line.startswith("# TYPE")]
    manual = (ROOT / "docs/reference/metrics.md").read_text()
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_labels_are_bounded():
    served, town = endpoint.Endpoint(), stormroute.read(RING)
    for number in range(endpoint.MOST_RUNS + 5):
        served.watch(f"run{number}", town)(0, 0.0, [])
    finished, *_ = served.collect()
    assert [sample.labels["run"] for sample in finished.samples] == [
        f"run{number + 5}" for number in range(endpoint.MOST_RUNS)
    ]
    fleet = {f"v{number}": 1 for number in range(500)}
    assert len(series.gauge("x", "", fleet, by="vehicle").samples) == series.MOST_LABEL_VALUES


def test_a_run_that_is_told_again_is_not_counted_twice():
    served = endpoint.Endpoint()
    hear = served.watch("night", stormroute.read(RING))
    for number in (0, 1, 0, 1, 2):
        hear(number, 0.0, [("v1", [Ready()])])
    _, messages, _ = served.collect()
    assert [sample.value for sample in messages.samples] == [3]


def test_a_fault_in_the_metrics_does_not_end_the_run(port, monkeypatch, caplog):
    build = tracker.Tracker.__init__

    def without_strategies(self, scenario, _center, launch):
        build(self, scenario, lambda: DecisionCenter(strategies={}), launch)

    monkeypatch.setattr(tracker.Tracker, "__init__", without_strategies)
    assert stormroute.run(RING, metrics=str(port)).cost == stormroute.run(RING).cost
    assert caplog.text.count("lost track") == 1


@pytest.mark.parametrize("address", ["", "localhost", ":0", ":65536", "http://127.0.0.1:9", "a:b"])
def test_a_bad_address_is_refused(address):
    with pytest.raises(stormroute.InputError, match="must be HOST:PORT"):
        stormroute.run(RING, metrics=address)


def test_a_taken_port_gets_one_sentence_and_leaves_the_folder_free(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        sentence = refusal("run", RING, "--metrics", f"127.0.0.1:{port}", "--out", tmp_path / "out")
    assert sentence == f"The metrics port {port} is already in use on 127.0.0.1: choose another."
    assert not (tmp_path / "out").exists()


def test_the_final_values_stay_up_after_the_result_is_printed(tmp_path):
    port = free_port()
    command = [COMMAND, "run", RING, "--json", "--metrics", port, "--linger", 3, "--name", "x"]
    with background(command, tmp_path / "run", env=environment()) as run:
        wait_until(run.out, 120)
        assert scrape(port, "x")["finished"] == 1
        assert run.wait(30) == 0


@pytest.mark.parametrize("pace", [0, -1, float("nan"), "fast"])
def test_a_bad_pace_is_refused(pace):
    with pytest.raises(stormroute.InputError, match="pace is"):
        stormroute.run(RING, pace=pace)


@pytest.mark.parametrize("on_broker", [False, True])
def test_a_paced_run_is_held_back(on_broker):
    town = grid(1, 9, 0.1)
    last = stormroute.run(town, planner="vnd").routes[0].legs[-1].end * town.seconds_per_unit
    started = time.monotonic()
    stormroute.run(town, planner="vnd", pace=last / 2, bus=broker_url() if on_broker else "memory")
    assert time.monotonic() - started >= 2
