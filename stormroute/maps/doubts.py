"""Warnings about flags of `import` that look like slips. The import goes on as it was told."""

from collections.abc import Iterator
from typing import NamedTuple

from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.lines import OPENSTREETMAP, StreetMap
from stormroute.maps.rules.size_limits import size_limits


class _Range(NamedTuple):
    """What is plausible for a flag, and which unit a value below or above it suggests."""

    unit: str
    least: float
    below: str | None
    most: float
    above: str | None


_RANGES = {
    "capacity": _Range("kg", 50, "tonnes", 100_000, "grams"),
    "salt": _Range("g/m2", 1, "kg/m2", 500, "kg a kilometre"),
    "storm_speed": _Range("km/h", 0, None, 300, "metres an hour"),
    "refill_minutes": _Range("minutes", 0, None, 299, "seconds"),
    "truck_height": _Range("metres", 1, None, 6, "feet or centimetres"),
    "truck_width": _Range("metres", 0.5, None, 5.5, "feet or centimetres"),
    "truck_weight": _Range("tonnes", 0.1, None, 100, "kilograms or pounds"),
}


def warn_of_doubts(street_map: StreetMap, choices: Choices, source: object) -> None:
    for sentence in _wrong_units(choices):
        warn(source, sentence)
    for key, why in _idle(street_map, choices):
        if getattr(choices, key) != getattr(Choices, key):
            warn(source, f"{_flag(key)} has no effect {why}.")


def _wrong_units(choices: Choices) -> Iterator[str]:
    for key, (unit, least, below, most, above) in _RANGES.items():
        value = getattr(choices, key)
        if value is None or least <= value <= most:
            continue
        small = value < least
        other = below if small else above
        doubt = f"looks like {other}" if other else "is very little"
        cure = f" For {shown(value)} {other}, write {shown(value * 1000)}." * bool(small and other)
        yield f"{_flag(key)} {shown(value)} {doubt}, but is taken as {shown(value)} {unit}.{cure}"


def _idle(street_map: StreetMap, choices: Choices) -> Iterator[tuple[str, str]]:
    """The choices that would change nothing here, each with the reason."""
    if choices.frequency:
        yield "seed", "with --frequency, since a week of collection has no storm"
        yield "spread_width", "with --frequency, since a week of collection has no salt"
    # In OpenStreetMap a node may have a limit too.
    if street_map.credit != OPENSTREETMAP and choices.truck != Choices().truck:
        limited = {size for line in street_map.lines for size in size_limits(line.tags)}
        limited |= {"weight"} if "axle" in limited else set()
        for size in sorted({"height", "width", "weight"} - limited):
            yield f"truck_{size}", f"on this map, where no street has a limit on {size}"


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"
