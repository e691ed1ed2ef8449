"""The deadlines and shifts to try after an incident, from the strictest to none."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import ROUNDING, Fleet

_GRACE = 1.25
"""A limit that cannot be kept is stretched by this factor before it is dropped."""


class Hours(NamedTuple):
    """How late, and how long, the current plan keeps any vehicle of a type out."""

    last_home: float = 0.0
    longest: float = 0.0


def limits(fleet: Fleet, hours: Mapping[str, Hours]) -> list[Fleet]:
    """The fleet with ever looser limits. One that the current plan misses has been conceded."""
    fleets = fleet.by_type()
    if all(each.deadline is None and each.shift is None for each in fleets.values()):
        return [fleet]

    def stretched(type_id: str, factor: float | None) -> Fleet:
        own, (last_home, longest) = fleets[type_id], hours.get(type_id, Hours())
        deadline, shift = (
            _limit(own.deadline, last_home, factor),
            _limit(own.shift, longest, factor),
        )
        return replace(own, deadline=deadline, shift=shift)

    return [
        with_types(fleet, {type_id: stretched(type_id, factor) for type_id in fleets})
        for factor in (1, _GRACE, None)
    ]


def with_types(fleet: Fleet, fleets: Mapping[str, Fleet]) -> Fleet:
    """A fleet whose types have the deadlines, shifts and refills of these."""
    if not fleet.types:
        return fleets[""]
    pairs = ((each, fleets[each.id]) for each in fleet.types)
    types = (replace(t, deadline=f.deadline, shift=f.shift, refill=f.refill) for t, f in pairs)
    return replace(fleet, deadline=None, shift=None, refill=None, types=tuple(types))


def _limit(limit: float | None, planned: float, factor: float | None) -> float | None:
    if limit is None or factor is None:
        return None
    return (planned if planned > limit + ROUNDING else limit) * factor
