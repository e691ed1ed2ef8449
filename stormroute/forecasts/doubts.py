"""What in a scenario looks wrong for the clock of its new night."""

from collections.abc import Iterator

import numpy as np

from stormroute.forecasts.model import Floats
from stormroute.forecasts.night import Night
from stormroute.forecasts.times import HOUR
from stormroute.maps.service.units import time_text
from stormroute.scenario import Scenario

_ONE_OUTING = 3 * HOUR  # Onsets further apart than this are more than one trip can be on time for.


def doubts(scenario: Scenario, night: Night, onsets: Floats) -> Iterator[str]:
    """`onsets` are those that come at the streets to serve, in seconds since 1970."""
    onsets = onsets[np.isfinite(onsets)]

    def instant(time: float) -> float:
        return night.start + time * scenario.seconds_per_unit

    if scenario.incidents:
        times = [instant(incident.time) for incident in scenario.incidents]
        early = onsets.size and max(times) < onsets.min() - _ONE_OUTING
        yield (
            f"The incidents keep their times from the start, and so run from "
            f"{night.time(min(times))} to {night.time(max(times))}"
            f"{', long before the weather' if early else ''}."
        )
    if not onsets.size:
        return
    first, last = float(onsets.min()), float(onsets.max())
    for name, fleet in scenario.fleet.by_type().items():
        trucks = f'The trucks "{name}"' if name else "The trucks"
        if fleet.deadline is not None and instant(fleet.deadline) < last + HOUR:
            yield (
                f"{trucks} must be home by {night.time(instant(fleet.deadline))}, but the last "
                f"onset is at {night.time(last)}. Move the deadline, or choose a later --start."
            )
        if fleet.available and instant(fleet.available) > first:
            yield (
                f"{trucks} cannot leave until {night.time(instant(fleet.available))}, after the "
                f"first onset at {night.time(first)}."
            )
    fleets = scenario.fleet.by_type().values()
    if all(fleet.vehicles and not fleet.waiting and not fleet.refill for fleet in fleets):
        spread = f", though the onsets span {time_text(last - first)}" * (
            last - first > _ONE_OUTING
        )
        yield (
            f"The fleet is limited, and its trucks can neither wait nor refill, so each goes out "
            f"once{spread}. Set fleet.waiting or fleet.refill if a later forecast may need them."
        )
