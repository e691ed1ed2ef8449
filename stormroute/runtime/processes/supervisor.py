"""Child processes: started, restarted when they die, and never left behind."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from threading import Thread
from typing import NamedTuple, Self
from urllib.parse import quote

import msgspec

from metronome import AgentError, BusError, JournalError
from metronome.errors import BadJournalError, BusSettingError, NameTakenError
from stormroute.errors import RunError
from stormroute.runtime.processes import system
from stormroute.runtime.processes.pipes import (
    URL_VARIABLE,
    Crashed,
    Failed,
    Orders,
    Pulse,
    Report,
    reader_may_be_gone,
    receive,
    send,
)
from stormroute.runtime.processes.watchdog import HUNG_AFTER_BEATS, Watchdog

# Named, since `child` imports this module.
CHILD_PROGRAM = f"{__package__}.child"
MOST_RESTARTS = 3  # Of one process, while simulated time stands still.
REPORTABLE = (
    AgentError,
    NameTakenError,
    BusSettingError,
    BusError,
    BadJournalError,
    JournalError,
    RunError,
)

log = logging.getLogger(__name__)


class Exited(NamedTuple):
    status: int


Event = Report | Exited


@dataclass
class _Child:
    process: subprocess.Popen[bytes]
    orders: Orders
    watchdog: Watchdog
    cause_of_death: str | None = None
    up: bool = False


def raised(report: Failed) -> Exception:
    return {kind.__name__: kind for kind in REPORTABLE}[report.kind](*report.arguments)


class Supervisor:
    """Each child exits when its standard input closes, as it does however this process ends.

    `on_event` is called from another thread. With `detach`, each child leads a process group, out
    of reach of the terminal's Ctrl-C, so that it leaves the broker in good order.
    """

    def __init__(
        self,
        url: str,
        on_event: Callable[[str, Event], None],
        *,
        detach: bool,
        grace: float,
        variables: Mapping[str, str] | None = None,
    ) -> None:
        self._environment = {**os.environ, **(variables or {}), URL_VARIABLE: url}
        self._on_event, self._detach, self._grace = on_event, detach, grace
        self._children: dict[str, _Child] = {}
        self._deaths: Counter[str] = Counter()
        self._time = 0.0
        system.allow_many_pipes()

    def __contains__(self, name: str) -> bool:
        return name in self._children

    @property
    def starting(self) -> int:
        return sum(not child.up for child in self._children.values())

    def start(self, name: str, orders: Orders) -> None:
        # -P keeps a folder such as ./agents from shadowing a package. The run's name is for `ps`.
        # A vehicle's can be any text, which an argument cannot hold in every locale.
        command = [sys.executable, "-P", "-m", CHILD_PROGRAM, quote(name), ascii(orders.run)]
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=self._environment,
                **(system.own_group() if self._detach else {}),
            )
        except OSError as error:
            raise RunError(f"The process of {name} cannot be started: {error.strerror}.") from error
        self._children[name] = child = _Child(process, orders, Watchdog(process.pid))
        Thread(target=self._listen, args=(name, child), name=name, daemon=True).start()
        assert process.stdin
        with reader_may_be_gone():
            send(process.stdin, orders)

    def _listen(self, name: str, child: _Child) -> None:
        assert child.process.stdout
        with child.process.stdout as pipe:
            while report := receive(pipe, Report):
                child.up = True
                child.watchdog.pulse()
                if isinstance(report, Crashed):
                    child.cause_of_death = report.error
                elif not isinstance(report, Pulse):
                    self._on_event(name, report)
        self._on_event(name, Exited(child.process.wait()))

    def kill_the_hung(self) -> None:
        """To be called once a beat. Their exits are followed up like any other."""
        for child in self._children.values():
            if child.watchdog.finds_it_hung():
                child.cause_of_death = f"a hang of {HUNG_AFTER_BEATS} s"
                child.process.kill()

    def note_time(self, now: float) -> None:
        """Deaths count against a process only while they keep simulated time from moving."""
        if now > self._time:
            self._time = now
            self._deaths.clear()

    def replace(self, name: str, status: int) -> None:
        """Follow up a child's exit: start it again if it died, unless it keeps dying."""
        child = self._children.pop(name)
        _dismiss(child.process)
        if status == 0:
            return
        self._deaths[name] += 1
        how = child.cause_of_death or _ending(status)
        if self._deaths[name] > MOST_RESTARTS:
            raise RunError(
                f"The process of {name} died {self._deaths[name]} times, the last with {how}."
            )
        log.warning("The process of %s died with %s, and is restarted.", name, how)
        self.start(name, msgspec.structs.replace(child.orders, restarted=True))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        children = [child.process for child in self._children.values()]
        for child in children:
            _dismiss(child)
        deadline = time.monotonic() + self._grace
        for child in children:
            try:
                child.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                system.kill_with_descendants(child)
                child.wait()


def _dismiss(child: subprocess.Popen[bytes]) -> None:
    assert child.stdin
    with reader_may_be_gone():
        child.stdin.close()


def _ending(status: int) -> str:
    if status > 0:
        return f"exit status {status}"
    return f"signal {-status} ({signal.strsignal(-status)})"
