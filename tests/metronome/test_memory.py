import os
import signal
import subprocess
import sys
import threading

import pytest

from metronome import AgentError, Step, run_in_memory
from tests.support.outside import needs_unix
from tests.support.relay import CLOSING, RACE, Fail, Lap, Log, Order, Think, create


class Script:
    """Answers its wake-ups from a list, and logs them."""

    def __init__(self, name, steps, log):
        self.name, self.steps, self.log = name, iter(steps), log

    def step(self, now, inbox):
        self.log.append((now, self.name, len(inbox)))
        return next(self.steps, Step())


def wake_ups(**scripts):
    log = []
    run_in_memory([Order(name, 0) for name in scripts], lambda n: Script(n, scripts[n], log))
    return log


def test_agents_wake_in_time_order_and_inboxes_are_sorted_by_sender():
    (log,) = run_in_memory(RACE, create, closing=CLOSING)
    assert log.lines == (
        (0, "v1", 3), (0, "v2", 2), (0, "weather_station", 1),
        (1, "v1", 2),
        (2, "v1", 1), (2, "v2", 1), (2, "weather_station", 0),
        (3, "v1", 0),
        (4, "v2", 0),
    )  # fmt: skip


def test_mail_is_read_in_the_next_round_of_the_same_instant():
    log = wake_ups(a=[Step(wake_at=5), Step([Order("b", 0)])], b=[Step(wake_at=5)])
    assert log == [(0, "a", 1), (0, "b", 1), (5, "a", 0), (5, "b", 0), (5, "b", 1)]


@pytest.mark.parametrize(
    ("second", "woken"), [(None, []), (float("inf"), []), (7, [7]), (9, [9]), (12, [12]), (2, [2])]
)
def test_a_new_alarm_replaces_the_old_one(second, woken):
    log = wake_ups(a=[Step(wake_at=2), Step([Order("b", 0)])], b=[Step((), 9), Step((), second)])
    assert [time for time, name, mail in log if name == "b" and not mail] == woken


def test_each_instant_is_reported_once():
    times = []
    run_in_memory(RACE, create, on_time=times.append)
    assert times == [0, 1, 2, 3, 4]


def test_time_holds_while_a_job_runs():
    (log,) = run_in_memory([Think("", 0, 0.02), Order("v1", 2)], create, closing=CLOSING)
    assert [line[:2] for line in log.lines] == [(0, "job"), (0, "v1"), (1, "v1")]


def test_a_job_speaks_after_its_step():
    step = Step([Log(())], job=lambda cancelled: Log(((0, "job", 0),)))
    output = run_in_memory([Lap("", 0)], lambda name: Script(name, [step], []))
    assert [len(log.lines) for log in output] == [0, 1]


@needs_unix
def test_ctrl_c_cancels_a_job(tmp_path):
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        run_in_memory([Think("", 0, 60, str(tmp_path / "flag"))], create)
    assert (tmp_path / "flag").read_text() == "cancelled"


@pytest.mark.parametrize(
    ("how", "kind", "reason"),
    [
        ("step", "LookupError", "no such street"),
        ("job", "ZeroDivisionError", "division by zero"),
        ("past", "ValueError", "at time 0.0 it asked to wake at -1.0"),
    ],
)
def test_a_failure_names_the_agent(how, kind, reason):
    with pytest.raises(AgentError) as caught:
        run_in_memory([Fail("", 0, how)], create)
    assert caught.value.args == ("decision_center", kind, reason)


def test_importing_the_package_does_not_load_pika():
    code = "import sys, metronome; print('pika' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
