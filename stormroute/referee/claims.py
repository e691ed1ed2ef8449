"""A result as anyone may write it: read and held to its types, but not yet believed.

Keys that the referee does not check are ignored.
"""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, BinaryIO, Generic, Protocol, TypeVar, runtime_checkable

import msgspec
from msgspec import Meta, Struct

from stormroute.errors import InputError
from stormroute.formats.error_text import shown
from stormroute.formats.reading import check_format
from stormroute.formats.text import decode, read_text

FORMAT = 1
"""The newest format of result whose rules the referee knows."""

# The bounds shut out NaN and infinity, and keep every product of two numbers finite.
Number = Annotated[float, Meta(ge=-1e100, le=1e100)]
Id = str | int
"""As in a scenario, a number stands for its text."""

Route = TypeVar("Route")


class Leg(Struct, kw_only=True, rename={"origin": "from", "target": "to"}):
    """A street that is driven or, with `refill`, a stop for salt."""

    origin: Id
    target: Id
    start: Number
    end: Number
    street: Id | None = None
    served: bool | None = None
    refill: bool = False

    def __post_init__(self) -> None:
        if self.refill and (self.served or self.street is not None):
            raise ValueError("A refill has no `street` and is not `served`")
        if not self.refill and (self.street is None or self.served is None):
            raise ValueError("A leg needs `street` and `served`, unless it is a `refill`")
        self.origin, self.target = str(self.origin), str(self.target)
        self.street = None if self.refill else str(self.street)


class StreetRoute(Struct):
    vehicle: str
    legs: list[Leg]


class DayRoute(StreetRoute):
    day: int


class Stop(Struct):
    """A visit or, with no `request`, a return to the depot."""

    request: Id | None
    people: Number
    set_off: Number
    arrive: Number
    leave: Number


class RescueRoute(Struct):
    vehicle: Id
    stops: list[Stop]


class Computation(Struct):
    outcome: str


class Claim(Struct, Generic[Route]):
    """What a result says, with the routes of its kind."""

    routes: list[Route]
    cost: Number
    vehicles: Number
    costs: dict[str, Number] | None = None
    unserved: tuple[Id, ...] = ()
    stranded: tuple[str, ...] = ()
    late_vehicles: tuple[str, ...] = ()
    missed_deadlines: tuple[Id, ...] = ()
    computations: tuple[Computation, ...] | None = None
    overtimes: Number = 0
    lower_bound: Number | None = None


@runtime_checkable
class Storable(Protocol):
    """A `Result`, of which the referee sees only what `result.json` would hold."""

    def to_dict(self) -> dict[str, Any]: ...


AnyResult = Storable | Mapping[str, Any] | str | os.PathLike[str]


def read_claim(result: AnyResult, route: type[Route]) -> Claim[Route]:
    """The claim of a result whose routes should be of this type. Raises `InputError`."""
    document, source = _document(result)
    check_format(document.get("format", FORMAT), source, FORMAT)
    try:
        return msgspec.convert(document, Claim[route])  # type: ignore[valid-type]
    except (msgspec.ValidationError, UnicodeError) as error:
        reason = re.sub(r"`float` [<>]= \S+", "a finite number", str(error))
        reason = reason.replace("`$.", "`").replace("`", '"')
        raise InputError(f"{source}: this is not a result for this input ({reason}).") from None


def read_piped(pipe: BinaryIO) -> Mapping[str, Any]:
    """The keys of a result that comes on standard input."""
    return _parse(decode(pipe.read(), "standard input"), "standard input")


def _parse(text: str, source: object) -> Mapping[str, Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{source}: {place} is not valid JSON ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError(f"{source}: it is nested too deeply, or has an endless number.") from None
    return _table(document, source)


def _table(document: object, source: object) -> Mapping[str, Any]:
    if not isinstance(document, Mapping):
        raise InputError(f"{source}: a result is a table of keys, but this is {shown(document)}.")
    return document


def _document(result: AnyResult) -> tuple[Mapping[str, Any], Path]:
    """The plain values of a result, and what an error calls it."""
    if not isinstance(result, str | os.PathLike):
        document = result.to_dict() if isinstance(result, Storable) else result
        return _table(document, "result"), Path("result")
    # Unlike Path.is_dir, this takes an impossible name for a missing folder.
    path = Path(result, "result.json") if os.path.isdir(result) else Path(result)  # noqa: PTH112
    return _parse(read_text(path), path), path
