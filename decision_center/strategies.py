"""When to start a computation."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol


class Moment(NamedTuple):
    """The state of the decision centre, as a strategy sees it."""

    now: float
    computing: bool
    window_end: float
    """When the last computation's frozen window ends, or ended."""
    events: int = 1
    """How many events are waiting."""


class Strategy(Protocol):
    def start_at(self, moment: Moment) -> float | None:
        """When to take up the events that are waiting; None for "ask me again later".

        Starting drops a computation that is under way. A later answer can bring the time
        forward, but not put it off.
        """


class Preemptive:
    """Start at each event, dropping a computation that is under way."""

    def start_at(self, moment: Moment) -> float | None:
        return moment.now


class Continuous:
    """Start as soon as no computation is under way."""

    def start_at(self, moment: Moment) -> float | None:
        return None if moment.computing else moment.now


class Buffered:
    """Start as soon as the last computation's window has ended."""

    def start_at(self, moment: Moment) -> float | None:
        return None if moment.computing else max(moment.now, moment.window_end)


class Never:
    """Keep the first plan."""

    def start_at(self, moment: Moment) -> float | None:
        return None


Strategies = Mapping[str, Callable[[], Strategy]]

STRATEGIES: Strategies = {
    "preemptive": Preemptive,
    "continuous": Continuous,
    "buffered": Buffered,
    "never": Never,
}
DEFAULT_STRATEGY = "continuous"
