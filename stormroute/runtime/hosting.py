"""Where and how a run is played. Nothing here changes its result."""

from collections.abc import Callable
from numbers import Real
from pathlib import Path

from msgspec import Struct

from metronome import Message
from metronome.schedule import OnRound
from stormroute.errors import InputError

MEMORY = "memory"


class Hosting(Struct, frozen=True):
    """The first five are the arguments of `stormroute.run`."""

    bus: str
    name: str
    launch: bool = True
    resume: bool = False
    pace: float | None = None
    """In simulated seconds, until the session turns it into the metronome's time units."""
    journal: Path | None = None
    on_time: Callable[[float], None] | None = None
    on_round: OnRound[Message] | None = None

    def check(self) -> None:
        bus, pace = self.bus, self.pace
        if bus != MEMORY and not bus.lower().startswith(("amqp://", "amqps://")):
            shown = without_password(bus)
            raise InputError(
                f"bus is {shown!r}, but must be {MEMORY} or a URL like amqp://127.0.0.1."
            )
        if pace is not None and not (isinstance(pace, Real) and pace > 0):
            raise InputError(f"pace is {pace!r}, but must be above 0 simulated seconds per second.")


def without_password(url: str) -> str:
    return f"...@{url.rpartition('@')[2]}" if "@" in url else url
