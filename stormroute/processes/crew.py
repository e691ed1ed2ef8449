"""Child processes: started, restarted when they die, and never left behind."""

import os
import signal
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from typing import NamedTuple, Self

import msgspec

from metronome import AgentError, BusError, JournalError
from metronome.errors import BusSettingError, NameTakenError
from stormroute.errors import RunError
from stormroute.processes.pipes import URL_VARIABLE, Failed, Orders, Report, receive, send

MOST_RESTARTS = 3
REPORTABLE = (AgentError, NameTakenError, BusSettingError, BusError, JournalError, RunError)


class Exited(NamedTuple):
    status: int


Event = Report | Exited


def raised(report: Failed) -> Exception:
    return {kind.__name__: kind for kind in REPORTABLE}[report.kind](*report.arguments)


class Crew:
    """Each child exits when its standard input closes, as it does however this process ends.

    `on_event` is called from another thread. With `detach`, each child leads a process group, out
    of reach of the terminal's Ctrl-C, so that it leaves the broker in good order.
    """

    def __init__(
        self, url: str, on_event: Callable[[str, Event], None], *, detach: bool, grace: float
    ) -> None:
        self._environment = {**os.environ, URL_VARIABLE: url}
        self._on_event, self._detach, self._grace = on_event, detach, grace
        self._children: dict[str, tuple[subprocess.Popen[bytes], Orders]] = {}
        self._deaths: Counter[str] = Counter()

    def __contains__(self, name: str) -> bool:
        return name in self._children

    def start(self, name: str, orders: Orders) -> None:
        # -P keeps a folder such as ./agents from shadowing a package. The run's name is for `ps`.
        command = [
            sys.executable,
            "-P",
            "-m",
            "stormroute.processes.child",
            name,
            ascii(orders.run),
        ]
        try:
            child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=self._environment,
                process_group=0 if self._detach else None,
            )
        except OSError as error:
            raise RunError(f"The process of {name} cannot be started: {error.strerror}.") from error
        self._children[name] = (child, orders)
        Thread(target=self._listen, args=(name, child), name=name, daemon=True).start()
        assert child.stdin
        with suppress(BrokenPipeError):
            send(child.stdin, orders)

    def _listen(self, name: str, child: subprocess.Popen[bytes]) -> None:
        assert child.stdout
        with child.stdout:
            while report := receive(child.stdout, Report):
                self._on_event(name, report)
        self._on_event(name, Exited(child.wait()))

    def replace(self, name: str, status: int) -> None:
        """Follow up a child's exit: start it again if it died, unless it keeps dying."""
        child, orders = self._children.pop(name)
        _dismiss(child)
        if status == 0:
            return
        self._deaths[name] += 1
        if self._deaths[name] > MOST_RESTARTS:
            how = f"exit status {status}" if status > 0 else f"signal {-status}"
            raise RunError(
                f"The process of {name} died {self._deaths[name]} times, the last with {how}."
            )
        self.start(name, msgspec.structs.replace(orders, resume=True))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        children = [child for child, _ in self._children.values()]
        for child in children:
            _dismiss(child)
        deadline = time.monotonic() + self._grace
        for child in children:
            try:
                child.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                with suppress(ProcessLookupError):
                    (os.killpg if self._detach else os.kill)(child.pid, signal.SIGKILL)
                child.wait()


def _dismiss(child: subprocess.Popen[bytes]) -> None:
    assert child.stdin
    with suppress(BrokenPipeError):
        child.stdin.close()
