"""When the weather reaches a street (its onset), and the window that follows from that."""

from typing import Protocol

from solver.gritting.situation import Window
from solver.gritting.town import Town
from solver.model import Service


class Weather(Protocol):
    """The weather as far as it is known. `front.Front` is the straight front of a `storm`."""

    def onset(self, street: str) -> float | None:
        """When the weather reaches a street: negative if before time 0, and None if never."""

    def last_onset(self) -> float:
        """When it reaches the last street. From then on no report can change a cost."""


def onset_window(weather: Weather, town: Town, street: str, service: Service) -> Window | None:
    """When a street's first round should start, unless its service has its own window or curve.

    With no weather, a priority's promise counts from the call-out at time 0.
    """
    onset = weather.onset(street)
    if onset is None and service.priority is None:
        return None
    promise, onset = town.promise(service), onset or 0.0
    return onset - promise.before, onset + promise.after
