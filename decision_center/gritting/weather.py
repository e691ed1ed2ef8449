"""When the weather reaches a street (its onset), and the window that follows from that."""

from typing import Protocol

from solver.gritting.situation import Window
from solver.model import Timing


class Weather(Protocol):
    """The weather as far as it is known. `front.Front` is the straight front of a `storm`."""

    def onset(self, street: str) -> float | None:
        """When the weather reaches a street: negative if before time 0, and None if never."""

    def last_onset(self) -> float:
        """When it reaches the last street. From then on no report can change a cost."""


def onset_window(weather: Weather, timing: Timing, street: str) -> Window | None:
    """When a street's service should start, unless the service has its own window or curve."""
    onset = weather.onset(street)
    return None if onset is None else (onset - timing.half_window, onset + timing.half_window)
