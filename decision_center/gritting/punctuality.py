"""Whether a street was served on time, and what its timing cost."""

from typing import Literal, NamedTuple

from decision_center.gritting.weather import Weather, onset_window
from solver.gritting.situation import Window
from solver.gritting.timing_cost import timing_cost
from solver.gritting.town import Town
from solver.model import Street

Timeliness = Literal["early", "on_time", "late"]

TOLERANCE = 1e-6
"""Times or costs this close count as equal: planners aim at an edge, and miss it by rounding."""


class Punctuality(NamedTuple):
    """How well one pass was timed. The defaults are those of a leg that serves nothing."""

    window: Window | None = None
    cost: float = 0.0
    lateness: float = 0.0
    """The time since the nearest moment that is on time: negative if early, 0 if on time."""

    @property
    def timeliness(self) -> Timeliness:
        return "on_time" if not self.lateness else "late" if self.lateness > 0 else "early"


def punctuality(
    street: Street, start: float, weather: Weather, town: Town, round: int = 0
) -> Punctuality:
    """The timing of a pass that begins at `start`, and belongs to a `round`, counted from 0.

    It is on time within its window, or if it has none. With a curve, it is on time where it costs
    no more than at the curve's lowest point, and so not on a hump between two such points. Under a
    priority whose `late` is 0, a curve only hastens the pass until its last piece, which is late.
    Under several members, the cost is their mean, and the window is that of their mean onset.
    """
    service = street.service
    assert service is not None
    promise = town.promise(service)
    later = round * promise.every
    start -= later
    window = service.window or onset_window(weather, town, street.id, service)
    cost = timing_cost(service, window, promise, start, weather.spread(street.id))
    if service.curve:
        nearest, lowest = min(service.curve, key=lambda point: (point[1], abs(point[0] - start)))
        window, nearest = None, nearest if cost > lowest + TOLERANCE else start
        if service.priority is not None and not promise.late and start > nearest:
            nearest = max(nearest, min(start, service.curve[-2][0]))
    else:
        nearest = min(max(start, window[0]), window[1]) if window else start
    if window and later:
        window = window[0] + later, window[1] + later
    return Punctuality(window, cost, start - nearest if abs(start - nearest) > TOLERANCE else 0.0)
