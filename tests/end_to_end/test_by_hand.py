"""`stormroute agent` and `stormroute inspect`."""

import json
import os
import re
import signal
import socket
from urllib.parse import urlsplit

import pytest

import stormroute
from metronome import Closing
from metronome.amqp.address import Address
from metronome.amqp.link import Link
from metronome.amqp.loops import run_metronome
from metronome.parcel import pack
from tests.support.broker import broker_url, processes, queues, run_name, wait_until
from tests.support.command import refusal, result_of, without_timing
from tests.support.examples import RING

STAFF = ["metronome", "decision_center", "weather_station"]


def agrees(process, **choices):
    assert process.wait(120) == 0, process.err()
    apart, together = json.loads(process.out()), stormroute.run(RING, **choices).to_dict()
    return without_timing(apart) == without_timing(together)


def test_two_runs_share_a_broker_while_they_are_inspected(start):
    first, second = run_name(), f"{run_name()}.é *"
    follower = start("inspect", "--name", first, "--follow", "v1")
    watcher = start("inspect", "--name", second, "--watch")
    metronomes, others = {}, []
    for name, strategy in ((first, "buffered"), (second, "preemptive")):
        others += [start("agent", role, "--name", name) for role in STAFF[1:]]
        flags = ["--name", name, "--strategy", strategy, "--json"]
        metronomes[name] = start("agent", "metronome", RING, *flags)
    wait_until(
        lambda: all("metronome is waiting for v1" in m.err() for m in metronomes.values()), 120
    )
    wait_until(lambda: "waiting for v1" in watcher.out() and "Following" in follower.err())

    listed = result_of("inspect", "--bus", broker_url())
    for name, metronome in metronomes.items():
        rows = [row for row in listed if row["run"] == name]
        assert [row["id"] for row in rows] == [row["role"] for row in rows] == STAFF
        assert (rows[0]["host"], rows[0]["pid"]) == (socket.gethostname(), metronome.pid)
        assert rows[0]["waiting_for"] == ["v1"]
    for role in ("metronome", "weather_station"):
        sentence = refusal("agent", role, "--bus", broker_url(), "--name", first)
        assert f"run name '{first}' is in use" in sentence

    others.append(start("agent", "vehicle", "--id", "v1", "--name", first))
    others.append(start("agent", "garage", "--name", second))
    assert agrees(metronomes[first], strategy="buffered")
    assert agrees(metronomes[second], strategy="preemptive")
    assert [process.wait(30) for process in (*others, follower)] == [0] * 7
    assert follower.out().count("v1 gets Order") >= 1
    assert follower.out().count("v1 sends LegDriven to decision_center") == 8
    assert second in watcher.out()
    assert first not in watcher.out()
    assert (queues(first, [*STAFF, "v1"]), processes(second)) == ([], {})
    watcher.send_signal(signal.SIGINT)
    assert (watcher.wait(30), watcher.err()) == (0, "")


def test_ctrl_c_ends_each_process_quietly_and_the_garage_takes_its_vehicles(start):
    name = run_name()
    staff = [start("agent", role, "--name", name) for role in ("garage", *STAFF[1:])]
    staff.append(start("agent", "metronome", RING, "--name", name, "--pace", 1))
    wait_until(lambda: queues(name, ["v1"]), 120)
    for process in staff:
        os.killpg(process.pid, signal.SIGINT)
    assert [process.wait(30) for process in staff] == [130] * 4
    said = [line for process in staff for line in process.err().splitlines()]
    assert [line for line in said if not re.search("is waiting for|^Compiling", line)] == []
    assert processes(name) == {}


def test_an_agent_that_has_yet_to_start_is_awaited_past_the_links_patience():
    link = Link(Address(broker_url(), run_name()), "metronome", patience=0.5)
    link.call_later(2.5, link.stop)
    assert run_metronome(link, [pack(Closing("v1"))], await_newcomers=True) is None


@pytest.mark.parametrize(
    ("mistake", "cause"), [("nowhere.json", "nowhere.json"), ("--pace=fast", "'--pace'")]
)
def test_bad_input_to_the_metronome_ends_those_who_wait_for_it(agent, mistake, cause):
    garage = agent("garage")
    wait_until(lambda: "is waiting for metronome" in garage.err(), 60)
    metronome = agent("metronome", mistake)
    assert (garage.wait(60), metronome.wait(60)) == (1, 2)
    assert cause in metronome.err()
    assert re.search(f"The run '.*' has failed: .*{cause}", garage.err())


def test_a_centre_that_cannot_load_its_plug_in_ends_the_run(agent):
    station, metronome = agent("weather_station"), agent("metronome", RING)
    wait_until(lambda: "is waiting for decision_center" in metronome.err(), 60)
    center = agent("decision_center", "--planner", "nowhere.py:Mine")
    assert [process.wait(60) for process in (center, metronome, station)] == [2, 1, 1]
    assert all("nowhere.py cannot be read" in each.err() for each in (center, metronome, station))


def test_a_second_metronome_with_bad_input_leaves_the_first_ones_run_alone(agent):
    station, metronome = agent("weather_station"), agent("metronome", RING)
    wait_until(lambda: "is waiting for decision_center" in metronome.err(), 60)
    assert agent("metronome", "nowhere.json").wait(60) == 2
    assert (station.poll(), metronome.poll()) == (None, None)


def test_patience_limits_the_wait_for_a_process_that_never_starts(start):
    alone = [
        start("agent", *words, "--name", run_name(), "--patience", 1)
        for words in (["garage"], ["metronome", RING])
    ]
    assert [process.wait(60) for process in alone] == [1, 1]
    assert alone[0].err().endswith("metronome has given no sign of life for 1 s.\n")
    assert alone[1].err().endswith("has given no sign of life for 1 s.\n")


def test_an_empty_list_is_not_an_error():
    assert result_of("inspect", "--bus", broker_url(), "--name", run_name()) == []


@pytest.mark.parametrize("command", ["agent metronome", "agent garage", "inspect"])
def test_a_wrong_password_gets_one_sentence_that_hides_it(command):
    parts = urlsplit(broker_url())
    url = parts._replace(netloc=f"nobody:s3cret@{parts.netloc.rpartition('@')[2]}").geturl()
    sentence = refusal(*command.split(), "--bus", url)
    assert "refused the user 'nobody'" in sentence
    assert "s3cret" not in sentence


@pytest.mark.parametrize(
    ("command", "sentence"),
    [
        ("agent truck", "The role is 'truck', but must be one of: metronome, "),
        ("agent vehicle", "--id is missing"),
        ("agent vehicle --id 3", "--id is '3'"),
        ("agent garage --id v3", "only a vehicle has an id"),
        ("agent garage town.json", "The scenario goes to the metronome"),
        ("agent garage --pace 5", "--pace goes to the metronome"),
        ("agent metronome --linger -1 --bus memory", "linger is -1"),
        ("agent garage --patience 0", "patience is 0.0, but must be above 0"),
        ("agent garage --bus memory", "The bus URL is not of the form"),
        ("inspect --follow truck", "--follow is 'truck'"),
        ("inspect --follow v1 --watch", "choose one"),
    ],
)
def test_bad_arguments_are_named(command, sentence):
    assert sentence in refusal(*command.split())
