"""`run --resume`, and a metronome that is started again by hand."""

import json
import signal
import subprocess

import pytest

import stormroute
from metronome import read_journal
from stormroute.errors import InputError
from tests.support.broker import broker_url, wait_until
from tests.support.command import COMMAND, environment, refusal, result_of
from tests.support.examples import RING
from tests.support.mayhem import Clock, answer
from tests.support.outside import needs_unix
from tests.support.servers import background

FLAGS = ["--planner", "vnd", "--seed", "7", "--strategy", "buffered"]
CHOICES = {"planner": "vnd", "seed": 7, "strategy": "buffered"}


@pytest.fixture(scope="module")
def calm():
    return answer(stormroute.run(RING, **CHOICES).to_dict())


@pytest.fixture
def torn(tmp_path):
    stormroute.run(RING, out=(out := tmp_path / "out"), **CHOICES)
    (out / "result.json").unlink()
    (out / "journal.msgpack").write_bytes((out / "journal.msgpack").read_bytes()[:-700])
    return out


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@needs_unix
def test_an_interrupted_run_is_guarded_and_then_finished_on_the_other_bus(tmp_path, calm):
    out = tmp_path / "out"
    command = [COMMAND, "run", RING, *FLAGS, "--out", out, "--pace", 10]
    with background(command, tmp_path / "log", env=environment()) as first:
        wait_until(lambda: Clock(out / "journal.msgpack")() > 0, 120)
        assert "still going" in refusal("run", "--resume", "--out", out)
        first.send_signal(signal.SIGINT)
        assert first.wait(30) == 130
    assert "finish that one with --resume" in refusal("run", RING, "--out", out)
    result = result_of("run", "--resume", "--out", out, "--bus", broker_url())
    assert answer(result) == calm
    assert json.loads((out / "result.json").read_text()) == result


@needs_unix
def test_a_run_that_ran_out_of_room_fails_and_can_be_finished(tmp_path, calm):
    import resource

    done = subprocess.run(
        [COMMAND, "run", RING, *FLAGS, "--out", tmp_path],
        env=environment(),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)),
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "journal.msgpack cannot be written" in done.stderr
    assert answer(stormroute.run(RING, out=tmp_path, resume=True).to_dict()) == calm


def test_measured_plans_are_replayed_to_the_last_digit(tmp_path):
    whole = stormroute.run(RING, planner="vnd", compute="measured", out=tmp_path)
    (tmp_path / "result.json").unlink()
    (tmp_path / "journal.msgpack").write_bytes((tmp_path / "journal.msgpack").read_bytes()[:-9])
    assert stormroute.run(RING, out=tmp_path, resume=True) == whole


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        ({"seed": 8}, "seed 7, not 8"),
        ({"strategy": "never"}, 'decision.strategy was "buffered", and is now "never"'),
        ({"waiting": True}, "fleet.waiting was"),
    ],
)
def test_other_settings_are_refused_and_nothing_is_lost(torn, change, sentence):
    before = contents(torn)
    with pytest.raises(InputError, match=sentence):
        stormroute.run(RING, out=torn, resume=True, **change)
    assert contents(torn) == before


def test_an_edited_scenario_is_refused_and_nothing_is_lost(torn):
    town = json.loads((torn / "scenario.json").read_text())
    town["streets"][1]["time"] += 1
    (torn / "scenario.json").write_text(json.dumps(town))
    before = contents(torn)
    with pytest.raises(InputError, match=r"streets\[1\].time was"):
        stormroute.run(RING, out=torn, resume=True)
    for bus in ("memory", broker_url()):
        assert "another scenario" in refusal("run", "--resume", "--out", torn, "--bus", bus)
    assert contents(torn) == before


def test_there_must_be_something_to_resume(tmp_path):
    assert "needs --out" in refusal("run", "--resume")
    assert "holds no run to resume" in refusal("run", "--resume", "--out", tmp_path)


@pytest.mark.parametrize("kept", ["with --out", "without"])
def test_a_metronome_started_again_by_hand_carries_on(tmp_path, agent, calm, kept):
    flags = [RING, *FLAGS, "--json", *(["--out", tmp_path / "out"] * (kept != "without"))]

    def journals():
        return [*tmp_path.glob("out/journal.msgpack"), *tmp_path.glob("stormroute-journals-*/*")]

    others = [agent(role) for role in ("decision_center", "weather_station", "garage")]
    first = agent("metronome", *flags, "--pace", 100)
    wait_until(lambda: journals() and Clock(journals()[0])() > 100, 120)
    first.kill()
    first.wait()
    past = read_journal(journals()[0]).rounds
    with journals()[0].open("rb") as journal:
        second = agent("metronome", *flags)
        assert second.wait(120) == 0, second.err()
        (tmp_path / "copy").write_bytes(journal.read())
    assert [process.wait(30) for process in others] == [0, 0, 0]
    assert answer(json.loads(second.out())) == calm
    # Plans carry their wall-clock seconds, so a run that began again would differ.
    rounds = read_journal(tmp_path / "copy").rounds
    assert rounds[: len(past)] == past != rounds
    assert len(journals()) == (kept != "without")
