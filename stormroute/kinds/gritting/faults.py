"""What `score` finds wrong with routes that were not planned here, as a result stores it."""

from collections.abc import Iterator, Sequence

import msgspec


class Fault(msgspec.Struct, frozen=True):
    """A rule that the routes break, a street that they miss, or a doubt about how they read."""

    rule: str
    """A key of `HEADINGS`."""
    message: str
    route: str | None = None
    street: str | None = None


HEADINGS = {
    "not_served": "Streets missed",
    "direction": "Against a one-way street",
    "turn": "Forbidden turns",
    "barred": "On a street that bars the truck",
    "capacity": "More salt than the truck holds",
    "refill": "Refills where there is no store, left out",
    "deadline": "Home after the deadline",
    "shift": "Longer than the shift",
    "vehicle": "More routes than trucks",
    "served_twice": "Treated more often than needed",
    "no_service": "Said to be treated, but in no need of it",
    "street": "Unknown streets, left out",
    "unreachable": "Cut off from the depot, left out",
    "off_map": "Off the map, left out",
    "empty": "Routes with nothing to drive",
    "listed_again": "Listed more often than needed, and only driven",
    "repeated_row": "Rows that repeat the one before, driven once",
    "detour": "Detours round a forbidden turn",
}
"""What people are told each kind of fault is, in the order in which they are listed."""


def by_heading(faults: Sequence[Fault]) -> Iterator[tuple[str, list[str]]]:
    """Each kind of fault that there is, with its messages."""
    for rule, heading in HEADINGS.items():
        if messages := [fault.message for fault in faults if fault.rule == rule]:
            yield heading, messages
