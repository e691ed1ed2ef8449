"""When the weather reaches a street (its onset), and the window that follows from that."""

from typing import Protocol

from solver.gritting.situation import Spread, Window
from solver.gritting.town import Town
from solver.model import Service


class Weather(Protocol):
    """The weather as far as it is known: a `storm`'s `Front`, or the `Outlook` of a `weather`."""

    def onset(self, street: str) -> float | None:
        """When it reaches a street: negative if before time 0, and None if never.

        Of several members, it is the mean of those that come.
        """

    def spread(self, street: str) -> Spread:
        """How far from `onset` it may really come. It is empty if the weather will not."""

    def calls_for(self, street: str) -> bool:
        """Whether a street is to be served."""


def onset_window(weather: Weather, town: Town, street: str, service: Service) -> Window | None:
    """When a street's first round should start, unless its service has its own window or curve.

    With no weather, a priority's promise counts from the call-out at time 0.
    """
    onset = weather.onset(street)
    if onset is None and (service.priority is None or not weather.spread(street)):
        return None
    promise, onset = town.promise(service), onset or 0.0
    return onset - promise.before, onset + promise.after
