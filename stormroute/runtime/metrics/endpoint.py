"""The HTTP endpoint. It lasts as long as the process, and serves each run that was given to it."""

import errno
import re
import socket
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from threading import Lock

from prometheus_client import CollectorRegistry, start_http_server
from prometheus_client.core import Metric
from prometheus_client.registry import Collector

from decision_center.center import DecisionCenter
from metronome import Message
from metronome.schedule import OnRound
from stormroute.errors import InputError
from stormroute.outputs.metrics.launch import launch
from stormroute.runtime.metrics.tracker import Tracker
from stormroute.scenario import AnyScenario

MOST_RUNS = 20  # Beyond this, the oldest is no longer served.

_ADDRESS = re.compile(r"(?:(?:\[(?P<six>[^\]]+)\]|(?P<host>[^:/]*)):)?(?P<port>[0-9]{1,5})")
_opening = Lock()
_endpoints: dict[tuple[str, int], "Endpoint"] = {}


class Endpoint(Collector):
    def __init__(self) -> None:
        self._lock = Lock()
        self._runs: dict[str, Tracker] = {}

    def watch(
        self,
        run: str,
        scenario: AnyScenario,
        center: Callable[[], DecisionCenter] = DecisionCenter,
        began: float | None = None,
    ) -> OnRound[Message]:
        """What to call with each round of a run, which `began` at a Unix time, or begins now."""
        label = run.encode(errors="backslashreplace").decode()
        launched = time.time()
        identity = launch(label, began or launched, launched)
        tracker = Tracker(scenario, center, identity)

        def hear(number: int, now: float, due: Sequence[tuple[str, Sequence[Message]]]) -> None:
            nonlocal tracker
            # A metronome that has been restarted tells the run again from its first round.
            if number == 0:
                tracker = Tracker(scenario, center, identity)
                self._serve(label, tracker)
            tracker.hear(now, due)

        return hear

    def _serve(self, run: str, tracker: Tracker) -> None:
        with self._lock:
            self._runs.pop(run, None)
            if len(self._runs) == MOST_RUNS:
                del self._runs[next(iter(self._runs))]
            self._runs[run] = tracker

    def collect(self) -> Iterable[Metric]:
        with self._lock:
            runs = list(self._runs.items())
        families: dict[str, Metric] = {}
        for run, tracker in runs:
            for series in tracker.read():
                series.add_to(families, run)
        return families.values()


def endpoint_at(address: str) -> Endpoint:
    """This process's endpoint at HOST:PORT, opened on first use. With no host, on loopback."""
    parts = _ADDRESS.fullmatch(str(address))
    if not parts or not 0 < int(parts["port"]) < 2**16:
        raise InputError(f"metrics is {address!r}, but must be HOST:PORT, like 127.0.0.1:9464.")
    place = (parts["six"] or parts["host"] or "127.0.0.1", int(parts["port"]))
    with _opening:
        if place not in _endpoints:
            _endpoints[place] = _open(*place)
        return _endpoints[place]


def _open(host: str, port: int) -> Endpoint:
    endpoint, registry = Endpoint(), CollectorRegistry()
    registry.register(endpoint)
    try:
        if sys.platform == "win32":
            # The server asks to reuse its address, and Windows then grants one that is in use.
            family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
            socket.create_server((host, port), family=family).close()
        start_http_server(port, host, registry)
    except (OSError, ValueError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                f"The metrics port {port} is already in use on {host}: choose another."
            ) from error
        reason = getattr(error, "strerror", None) or "that is not a host name"
        raise InputError(f"Metrics cannot be served on port {port} of {host}: {reason}.") from error
    return endpoint
