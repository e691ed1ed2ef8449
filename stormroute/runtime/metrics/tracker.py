"""Follows one run from its mail."""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from threading import Lock

from agents.addresses import DECISION_CENTER
from decision_center.center import DecisionCenter
from metronome import Closing, Message
from stormroute.kinds.registry import SIMULATIONS
from stormroute.outputs.metrics import center
from stormroute.outputs.metrics.series import Series, counter, gauge
from stormroute.scenario import AnyScenario

_log = logging.getLogger(__name__)


class Tracker:
    """Its copy of the centre never plans, because plans come as mail, and what it sends is dropped.

    The scenario is read only for its units, prices and names, so nothing is shown before its time.
    The run's thread calls `hear`, and a scrape's thread `read`.
    """

    def __init__(
        self, scenario: AnyScenario, center: Callable[[], DecisionCenter], launch: Series
    ) -> None:
        self._scenario, self._launch = scenario, launch
        self._lock = Lock()
        self._center = center()
        self._messages: Counter[str] = Counter()
        self._now = 0.0
        self._finished = self._lost = False

    def hear(self, now: float, due: Sequence[tuple[str, Sequence[Message]]]) -> None:
        with self._lock:
            self._now = now
            for agent, inbox in due:
                self._messages.update(str(message.__struct_config__.tag) for message in inbox)
                self._finished |= any(isinstance(message, Closing) for message in inbox)
                if agent == DECISION_CENTER and not self._lost:
                    self._replay(inbox)

    def _replay(self, inbox: Sequence[Message]) -> None:
        try:
            self._center.step(self._now, inbox)
        except Exception as error:
            # Whether the run fails is for the real centre to decide.
            self._lost = True
            _log.warning("The metrics lost track of the run at time %g: %r", self._now, error)
        if self._center.replanner:
            # The real centre does the warning.
            self._center.replanner.quiet = True

    def read(self) -> list[Series]:
        with self._lock:
            found = [
                gauge("finished", "1 once the values are final.", self._finished),
                counter("bus_messages", "Messages delivered.", self._messages, by="type"),
                self._launch,
            ]
            if (replanner := self._center.replanner) and not self._lost:
                found += center.read(replanner, self._now)
                operation = replanner.operation
                for simulation in SIMULATIONS:
                    if isinstance(operation, simulation.operation):
                        found += simulation.load_metrics()(operation, self._now, self._scenario)
            return found
