"""A process that is started again when it is killed, but not when it exits."""

import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping
from contextlib import suppress

from metronome import BusError
from metronome.amqp.address import Address
from metronome.amqp.link import PATIENCE_SECONDS
from stormroute.cli.terminal import complain
from stormroute.errors import RunError
from stormroute.runtime.processes import by_hand

POLL_SECONDS = 0.2
_MOST_RESTARTS = 5  # A lack of memory, or a crash in a plug-in, would kill it every time.


class Restarted:
    """`command` is `stormroute agent ROLE`, or `stormroute run`, which needs no broker."""

    def __init__(self, command: list[str]) -> None:
        self._command = command
        self.role = command[2] if command[1] == "agent" and command[2:] else None
        self.bus = os.environ.get("STORMROUTE_BUS", "")
        self.name = os.environ.get("STORMROUTE_NAME") or "storm"
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, variables: Callable[[], Mapping[str, str]] = dict) -> None:
        """`variables` is asked, at each start, what to add to the environment."""
        self._variables, self._deaths = variables, 0
        self._launch()

    def poll(self) -> int | None:
        """The exit status, or None while it runs. Raises `RunError` if it keeps being killed."""
        assert self._process
        status = self._process.poll()
        if status is None or status >= 0:
            return status
        self._deaths += 1
        who = f"The process of {self.role or self.name}"
        how = f"signal {-status} ({signal.strsignal(-status)})"
        if self._deaths > _MOST_RESTARTS:
            raise RunError(f"{who} died {self._deaths} times, the last with {how}.")
        complain(f"{who} died with {how}, and is restarted.")
        self._launch()
        return None

    def wait(self) -> int:
        while (status := self.poll()) is None:
            time.sleep(POLL_SECONDS)
        return status

    def stop(self) -> int | None:
        if self._process is None:
            return None
        self._process.terminate()
        return self._process.wait()

    def call_off(self, error: Exception) -> None:
        """Tell the rest of the run what the process could not."""
        if self.role:
            by_hand.call_off(self.role, self.bus, self.name, error)

    def _launch(self) -> None:
        if self.role:
            _await_broker(self.bus, self.name)
        self._process = subprocess.Popen(self._command, env={**os.environ, **self._variables()})


def _await_broker(url: str, name: str) -> None:
    """It may be restarting too. Saying what is wrong with it is left to the command."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    with suppress(BusError):
        broker = Address(url, name).parameters
        while time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection((broker.host, broker.port), 2):
                return
            time.sleep(POLL_SECONDS)
