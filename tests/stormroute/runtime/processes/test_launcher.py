import os
import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import msgpack
import pytest

from metronome import AgentError, Journal, run_in_memory
from metronome.amqp.frames import Presence, WakeUp, to_bodies
from stormroute.errors import InputError, RunError
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes import watchdog
from stormroute.runtime.processes.launcher import run_on_broker
from tests.support import relay
from tests.support.broker import Wire, broker_url, channel, processes, queues, run_name, wait_until
from tests.support.outside import ROOT, needs_unix
from tests.support.relay import CLOSING, RACE, Fail, Order, Think, create

EVERYONE = ["metronome", "garage", "decision_center", "weather_station", "v1", "v2"]
LONG_RACE = [Order("v1", 400), Order("v2", 200, 2.0), Order("weather_station", 100, 4.0)]

pytestmark = pytest.mark.timeout(120)


@pytest.fixture
def run(monkeypatch):
    """A fresh name, of which nothing may be left when the test ends."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    broker_url()
    name = run_name()
    yield name
    assert processes(name) == {}
    assert queues(name, EVERYONE) == []


def launch(opening, name, url=None, **options):
    hosting = Hosting(url or broker_url(), name, **options)
    return run_on_broker(opening, hosting, CLOSING, relay)


def expected(opening, **options):
    return run_in_memory(opening, create, closing=CLOSING, **options)


def test_both_buses_give_the_same_output_times_and_journal(run, tmp_path):
    times = []
    output = launch(RACE, run, journal=tmp_path / "amqp", on_time=times.append)
    with Journal(tmp_path / "memory") as journal:
        assert output == expected(RACE, journal=journal)
    assert times == [0, 1, 2, 3, 4]
    assert (tmp_path / "amqp").read_bytes() == (tmp_path / "memory").read_bytes()


def test_a_cut_journal_is_resumed(run, tmp_path):
    path = tmp_path / "journal"
    with Journal(path) as journal:
        output = expected(RACE, journal=journal)
    whole = path.read_bytes()
    for size in (len(whole) // 2, len(whole)):
        path.write_bytes(whole[:size])
        assert launch(RACE, run, journal=path, resume=True) == output
        assert path.read_bytes() == whole


def test_runs_share_a_broker_whatever_their_names(run):
    runs = {run: RACE, f"{run}.# é*": [Order("v1", 50)]}
    with ThreadPoolExecutor() as pool:
        outputs = list(pool.map(launch, runs.values(), runs))
    assert outputs == [expected(opening) for opening in runs.values()]


def test_a_briefing_larger_than_the_brokers_limit_arrives(run):
    opening = [Order("v1", 2, padding=os.urandom(17 * 2**20))]
    assert launch(opening, run) == expected(opening)


def test_a_folder_called_metronome_does_not_shadow_the_package(run, tmp_path, monkeypatch):
    (tmp_path / "metronome.py").write_text("raise SystemExit(9)")
    monkeypatch.chdir(tmp_path)
    assert launch([Order("v1", 1)], run) == expected([Order("v1", 1)])


def test_an_observer_reads_every_wake_up_and_rubbish_is_set_aside(run, capfd):
    with channel() as observer:
        queue = observer.queue_declare("", exclusive=True).method.queue
        observer.queue_bind(queue, "amq.topic", f"stormroute.{run}.wake.v2")

        def interfere(now):
            if now == 1:
                observer.basic_publish("amq.topic", f"stormroute.{run}.reply.v1", b"\xc1")

        assert launch(LONG_RACE, run, on_time=interfere) == expected(LONG_RACE)
        times = set()
        while body := observer.basic_get(queue, auto_ack=True)[2]:
            times.add(msgpack.unpackb(body)[1]["time"])
    assert times == set(range(0, 400, 2))
    assert "metronome set aside a message" in capfd.readouterr().err


@needs_unix
@pytest.mark.parametrize("victim", ["metronome", "garage", "decision_center", "v1"])
def test_a_killed_process_is_restarted_and_catches_up(run, tmp_path, victim):
    def kill(now):
        if now == 20:
            os.kill(processes(run)[victim], signal.SIGKILL)

    output = launch(LONG_RACE, run, journal=tmp_path / "journal", on_time=kill)
    assert output == expected(LONG_RACE)


@needs_unix
def test_a_hung_process_is_named_and_restarted_but_a_long_job_is_not(run, monkeypatch, caplog):
    monkeypatch.setattr(watchdog, "HUNG_AFTER_BEATS", 5)

    def freeze(now):
        if now == 20:
            os.kill(processes(run)["metronome"], signal.SIGSTOP)

    (log,) = launch([Think("", 0, 6), *LONG_RACE], run, on_time=freeze)
    assert log.lines[-600:] == expected(LONG_RACE)[0].lines[-600:]
    (line,) = caplog.messages
    assert re.match("The process of metronome died with a hang", line)


def test_foreign_frames_are_counted_and_change_nothing(run, capfd):
    foreign = [
        ("presence.metronome", *to_bodies(Presence("metronome", "metronome", "finished", "old"))),
        ("wake.v1", *to_bodies(WakeUp("old", "v1", 0, 0.0, []))),
        ("wake.v1", *to_bodies(Presence("v2", "vehicle"))),
        ("wake.v1", msgpack.packb([2, {"type": "WakeUp"}])),
        ("wake.v1", bytes(5 * 2**20)),
    ]
    with channel() as sender:

        def interfere(now):
            for key, body in foreign * (now == 20):
                sender.basic_publish("amq.topic", f"stormroute.{run}.{key}", body)

        assert launch(LONG_RACE, run, on_time=interfere, pace=200) == expected(LONG_RACE)
    assert re.findall(r"v1 set aside .* \((\d) so far", capfd.readouterr().err) == list("12345")


def test_dropped_connections_are_ridden_out(run):
    with Wire() as wire:
        output = launch(LONG_RACE, run, wire.url, on_time=lambda now: now == 20 and wire.cut())
    assert output == expected(LONG_RACE)


def test_a_process_that_keeps_dying_ends_the_run(run):
    with pytest.raises(RunError, match=r"decision_center died 4 times, .* exit status 3"):
        launch([Fail("", 0, "exit")], run)


@pytest.mark.parametrize("how", ["step", "job", "past", "address"])
def test_an_agents_error_is_the_same_on_both_buses(run, how):
    with pytest.raises(AgentError) as in_memory:
        expected([Fail("", 0, how)])
    with pytest.raises(AgentError) as on_broker:
        launch([Fail("", 0, how)], run)
    assert on_broker.value.args == in_memory.value.args


@contextmanager
def thinking(run, flag):
    """A launcher whose vehicles are all up, and whose decision centre is deep in a job."""
    code = f"""
from stormroute.runtime.hosting import Hosting
from stormroute.runtime.processes.launcher import run_on_broker
from tests.support import relay
from tests.support.broker import URL
from tests.support.relay import RACE, Think
try:
    opening = [*RACE, Think("", 0, 100, {str(flag)!r})]
    run_on_broker(opening, Hosting(URL, {run!r}), (), relay)
except KeyboardInterrupt:
    raise SystemExit(130)
"""
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as launcher:
        try:
            wait_until(lambda: flag.exists() and queues(run, EVERYONE) == EVERYONE)
            yield launcher
        finally:
            launcher.terminate()


@needs_unix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_nothing_and_says_nothing(run, tmp_path, number):
    with thinking(run, tmp_path / "flag") as launcher:
        assert set(processes(run)) == set(EVERYONE)
        os.killpg(launcher.pid, number)
        assert launcher.wait() == 128 + number
        assert processes(run) == {}
        assert launcher.stderr.read() == b""
    assert (tmp_path / "flag").read_text() == "cancelled"


@needs_unix
def test_no_process_outlives_a_killed_launcher(run, tmp_path):
    with thinking(run, tmp_path / "flag") as launcher:
        launcher.kill()
        assert launcher.stderr.read() == b""
    wait_until(lambda: not processes(run))


@needs_unix
def test_a_name_in_use_is_refused_and_its_run_left_alone(run, tmp_path):
    with thinking(run, tmp_path / "flag"):
        before = processes(run)
        with pytest.raises(InputError, match=f"run name '{run}' is in use"):
            launch(RACE, run)
        assert processes(run) == before


@needs_unix
def test_a_vehicle_is_light_and_its_command_line_has_no_url(run, tmp_path):
    with thinking(run, tmp_path / "flag"):
        vehicle = Path("/proc", str(processes(run)["v1"]))
        assert not re.search("numpy|llvmlite", (vehicle / "maps").read_text())
        assert "amqp" not in (vehicle / "cmdline").read_text()


def test_a_wrong_password_is_named_but_not_shown(run):
    parts = urlsplit(broker_url())
    url = parts._replace(netloc=f"nobody:s3cret@{parts.netloc.rpartition('@')[2]}").geturl()
    with pytest.raises(InputError, match="refused the user 'nobody'") as caught:
        launch(RACE, run, url)
    assert "s3cret" not in str(caught.value)


def test_an_unknown_virtual_host_is_named(run):
    with pytest.raises(InputError, match="no virtual host 'nowhere'"):
        launch(RACE, run, urlsplit(broker_url())._replace(path="/nowhere").geturl())


def test_an_unreachable_broker_says_how_to_start_one():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        place = f"127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(RunError, match=f"at {place}: .*rabbitmq-server.*container"):
            launch(RACE, run_name(), f"amqp://{place}")
