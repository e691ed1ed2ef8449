"""Solomon's vehicle routing benchmarks, with the soft windows of Tagmouti, Gendreau and Potvin.

A customer is a loop to be served, and a one-way street joins each two places.
"""

import math
import re
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown, warn
from stormroute.formats.instances.lines import Line, cells_of, lines_of

_HEADINGS = re.compile(r"^\W*+NUMBER\W++CAPACITY\b|^\W*+CUST\W*+NO\b", re.I | re.M)
_HEADER_ROOM = 2**12  # Characters that are searched to recognise the format.
_MOST_CUSTOMERS = math.isqrt(limits.STREETS.most) - 1
_COLUMNS = "a number, x, y, a demand, a ready time, a due date and a service time"


class Variant(NamedTuple):
    """What a Solomon file leaves open. None is all customers, slope 1 and no fixed cost."""

    customers: int | None = None
    slope: float | None = None
    fixed_cost: float | None = None

    def check(self) -> None:
        count = self.customers
        if count is not None and (type(count) is not int or count < 1):
            raise InputError(f"customers is {count!r}, but must be a whole number from 1.")
        for name, value in (("slope", self.slope), ("fixed cost", self.fixed_cost)):
            largest = limits.LARGEST_NUMBER
            if value is not None and not (isinstance(value, Real) and 0 <= float(value) <= largest):
                raise InputError(f"The {name} is {value!r}, but must be from 0 to {largest:g}.")

    def refuse(self, source: object) -> None:
        """For an input that is not a Solomon file."""
        for name, value in self._asdict().items():
            if value is not None:
                flag = f"--{name.replace('_', '-')}"
                raise InputError(
                    f"{source}: {flag} is only for Solomon files, and this is not one."
                )


AS_GIVEN = Variant()


class _Place(NamedTuple):
    number: int
    x: float
    y: float
    demand: float
    ready: float
    due: float
    duration: float


def is_solomon(text: str) -> bool:
    return bool(_HEADINGS.search(text[:_HEADER_ROOM]))


def parse_solomon(text: str, source: Path, variant: Variant = AS_GIVEN) -> Document:
    name = None
    rows: list[tuple[Line, list[str]]] = []
    for line in lines_of(text, source):
        cells = cells_of(line.text)
        # Titles stand above the rows. Among them, a word is a damaged number.
        if len(rows) > 1 or (cells and re.match(r"[-+.]?\d[\d.,]*$", cells[0]) and cells[1:]):
            rows += [(line, cells)] if cells and cells != ["EOF"] else []
        elif name is None and cells:
            name = "" if _HEADINGS.match(line.text) or cells == ["VEHICLE"] else " ".join(cells)
    if len(rows) < 3:
        raise InputError(f"{source}: no customer follows the fleet and the depot. Is it truncated?")
    (line, fleet), *rows = rows
    if len(fleet) != 2:
        raise line.error(
            f"should give the vehicles and their capacity, but reads {shown(line.text)}."
        )
    places = [_place(*row) for row in rows]
    _check_numbers(places, [line for line, _ in rows])
    if text[-1].isdigit() and variant.customers in (None, len(places) - 1):
        warn(source, "the last customer has no line end after it. Is the file truncated?")
    depot, *customers = places = places[: _count(len(places) - 1, variant.customers, source) + 1]
    if depot.ready:
        raise rows[0][0].error(f"opens the depot at {shown(depot.ready)}, but it must open at 0.")
    slope = 1 if variant.slope is None else variant.slope
    return {
        "name": name or None,
        "nodes": [{"id": place.number, "x": place.x, "y": place.y} for place in places],
        "streets": [
            *map(_loop, customers),
            *(_drive(start, end) for start in places for end in places if start is not end),
        ],
        "fleet": {
            "depot": depot.number,
            "vehicles": line.whole(fleet[0], "the number of vehicles"),
            "capacity": line.amount(fleet[1], "the capacity"),
            "deadline": depot.due,
            "fixed_cost": variant.fixed_cost or 0,
            "direct": True,
        },
        "timing": {"early": slope, "late": slope},
    }


def _place(line: Line, cells: list[str]) -> _Place:
    if len(cells) != len(_Place._fields):
        raise line.error(f"should give {_COLUMNS}, but reads {shown(line.text)}.")
    x, y = (
        -line.amount(cell[1:], "a coordinate")
        if cell[0] == "-"
        else line.amount(cell, "a coordinate")
        for cell in cells[1:3]
    )
    names = ("the demand", "the ready time", "the due date", "the service time")
    demand, ready, due, duration = map(line.amount, cells[3:], names)
    if due < ready:
        raise line.error(f"has the due date {cells[5]}, before its ready time {cells[4]}.")
    return _Place(line.whole(cells[0], "the customer"), x, y, demand, ready, due, duration)


def _check_numbers(places: list[_Place], lines: list[Line]) -> None:
    if places[0].demand:
        raise lines[0].error(f"should be the depot, but has a demand of {shown(places[0].demand)}.")
    first: dict[int, Line] = {}
    for place, line in zip(places, lines, strict=True):
        if (earlier := first.setdefault(place.number, line)) is not line:
            raise line.error(f"repeats customer {place.number} of line {earlier.number}.")


def _count(listed: int, wanted: int | None, source: Path) -> int:
    if wanted is not None and wanted > listed:
        raise InputError(f"{source}: --customers is {wanted}, but the file lists only {listed}.")
    if (count := wanted or listed) > _MOST_CUSTOMERS:
        raise InputError(
            f"{source}: {count:,} customers need more than {limits.STREETS.most:,} streets, which "
            f"is stormroute's limit. Give --customers {_MOST_CUSTOMERS} or fewer."
        )
    return count


def _loop(place: _Place) -> Document:
    service = {"demand": place.demand, "window": [place.ready, place.due]}
    ends = dict.fromkeys(("id", "from", "to"), place.number)
    return {**ends, "time": place.duration, "service": service}


def _drive(start: _Place, end: _Place) -> Document:
    # The small term keeps a distance such as 0.3, which no float holds, from being cut to 0.2.
    tenths = math.floor(10 * math.hypot(start.x - end.x, start.y - end.y) + 1e-9)
    name = f"{start.number}-{end.number}"
    return {"id": name, "from": start.number, "to": end.number, "time": tenths / 10}
