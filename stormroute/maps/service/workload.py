"""The least time in which a fleet could do its work, from spreading and refills alone."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from solver.model import Fleet, Street
from stormroute.maps.service import defaults


class Workload(NamedTuple):
    """Passes, with the seconds of spreading and the kg that they take."""

    passes: int = 0
    seconds: float = 0.0
    kg: float = 0.0
    metres: float = 0.0

    def plus(self, other: "Workload", times: int = 1) -> "Workload":
        passes, seconds, kg, metres = (a + times * b for a, b in zip(self, other, strict=True))
        return Workload(int(passes), seconds, kg, metres)


def workload(streets: Iterable[Street]) -> Workload:
    """Of one round."""
    passes, seconds, kg, metres = 0, 0.0, 0.0, 0.0
    for street in streets:
        if service := street.service:
            count = service.passes if isinstance(service.passes, int) else sum(service.passes)
            passes += count
            seconds += count * street.service_time
            kg += count * service.demand
            metres += count * (street.length or 0.0)
    return Workload(passes, seconds, kg, metres)


def earliest_finish(work: Workload, fleet: Fleet) -> float | None:
    """No plan finishes sooner. Infinite if the hours run out first; None for unlimited trucks."""
    types = list(fleet.by_type().values())
    if any(each.vehicles is None for each in types):
        return None
    refills = _refill_seconds(work, types) / max(each.slowness for each in types)

    def is_done(time: float) -> bool:
        return sum(_seconds_by(time, each) for each in types) >= work.seconds + refills

    low = 0.0
    high = max(each.available + each.slowness * (work.seconds + refills) for each in types) + 1
    if not is_done(high + max(each.available for each in types)):
        return math.inf
    while high - low > 1:
        middle = (low + high) / 2
        low, high = (low, middle) if is_done(middle) else (middle, high)
    return high


def likely_finish(work: Workload, whole: Workload, fleet: Fleet) -> float:
    """As `earliest_finish`, for part of the `whole` night, but finite for any fleet."""
    finish = earliest_finish(work, fleet)
    if finish is not None and math.isfinite(finish):
        return finish
    types = fleet.by_type().values()
    shift = min(defaults.USUAL_SHIFT, *(each.shift or math.inf for each in types))
    trucks = math.ceil(whole.seconds / shift)
    return min(each.available for each in types) + work.seconds / trucks


def _seconds_by(time: float, trucks: Fleet) -> float:
    """How much spreading these trucks could have done by then."""
    out = min(time, trucks.deadline or math.inf) - trucks.available
    return (trucks.vehicles or 0) * max(min(out, trucks.shift or math.inf), 0) / trucks.slowness


def _refill_seconds(work: Workload, types: list[Fleet]) -> float:
    short = work.kg - sum((each.vehicles or 0) * each.capacity for each in types)
    loads = max(math.ceil(short / max(each.capacity for each in types)), 0)
    return loads * min((each.refill.time for each in types if each.refill), default=0.0)
