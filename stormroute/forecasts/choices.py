"""The flags of `stormroute weather`, and what each event is found from."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from stormroute.errors import InputError
from stormroute.forecasts.model import Quantity
from stormroute.formats.error_text import shown, suggestion


class Event(NamedTuple):
    name: Literal["frost", "snow", "rain"]
    quantities: tuple[Quantity, ...]
    """Those that it can be found from, the best first."""
    threshold: float
    unit: str
    rule: str
    """Its onset in words, with a place for the threshold."""


EVENTS = {
    "frost": Event(
        "frost", ("road temperature", "air temperature"), 0.0, "°C", "the temperature falls to {}"
    ),
    "snow": Event(
        "snow",
        ("snowfall", "precipitation", "air temperature", "road temperature"),
        0.0,
        "°C",
        "snow falls, or precipitation does at or below {}",
    ),
    "rain": Event("rain", ("precipitation",), 0.1, "mm/h", "precipitation reaches {}"),
}
# Of a threshold, in °C and mm/h. The warmest keeps out 32, which is freezing in Fahrenheit.
_COLDEST, _WARMEST, _HEAVIEST = -60.0, 30.0, 500.0


@dataclass(frozen=True)
class Choices:
    """Each is the flag of that name."""

    files: Sequence[Path]
    event: str
    actual: Sequence[Path] = ()
    start: str | None = None
    end: str | None = None
    threshold: float | None = None
    chance: float | None = None
    variable: str | None = None
    actual_variable: str | None = None
    unit: Sequence[str] = ()
    actual_unit: Sequence[str] = ()
    time_zone: str | None = None
    issued: Sequence[str] = ()


def event_of(choices: Choices) -> Event:
    """The event that was asked for, with its threshold."""
    if (event := EVENTS.get(choices.event.strip().lower())) is None:
        raise InputError(
            f"--event is {shown(choices.event)}, but must be frost, snow or rain."
            + suggestion(choices.event, EVENTS)
        )
    if (threshold := choices.threshold) is None:
        return event
    if event.name == "rain" and not 0 < threshold <= _HEAVIEST:
        raise InputError(
            f"--threshold is {shown(threshold)}, but must be in mm/h, above 0 and up to "
            f"{_HEAVIEST:g}."
        )
    if event.name != "rain" and not _COLDEST <= threshold <= _WARMEST:
        raise InputError(
            f"--threshold is {shown(threshold)}, but must be in °C, from {_COLDEST:g} to "
            f"{_WARMEST:g}, whatever unit the files have."
        )
    return event._replace(threshold=threshold)
