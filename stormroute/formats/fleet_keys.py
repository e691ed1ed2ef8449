"""Where a file gives each key of a type of vehicle: in the type itself, or in `fleet`."""

from typing import NamedTuple

from msgspec import UNSET

from solver.model import Fleet, VehicleType
from stormroute.errors import InputError
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown


class NamedType(NamedTuple):
    """A type of vehicle as a `fleet` of its own, with the words in which an error names it."""

    fleet: Fleet
    own: VehicleType | None = None
    """None if the fleet has no types."""
    where: str = "fleet"

    @property
    def id(self) -> str:
        return self.own.id if self.own else ""

    def key(self, name: str) -> str:
        """The key that sets a value, such as `fleet.capacity`."""
        inherited = getattr(self.own, name, UNSET) is UNSET
        return f"{'fleet' if inherited else self.where}.{name}"


def named_types(fleet: Fleet) -> list[NamedType]:
    fleets = fleet.by_type()
    types = enumerate(fleet.types)
    named = [NamedType(fleets[each.id], each, _where(index, each.id)) for index, each in types]
    return named or [NamedType(fleet)]


def require_keys(fleet: Document, source: object) -> None:
    """Raises unless each type has a depot and a capacity, of its own or from `fleet`."""
    for key in ("depot", "capacity"):
        if key in fleet:
            continue
        if not fleet.get("types"):
            raise InputError(f'{source}: the key "{key}" is missing in fleet.')
        for index, each in enumerate(fleet["types"]):
            if key not in each:
                raise InputError(
                    f'{source}: the key "{key}" is missing in {_where(index, each["id"])}. '
                    "Give it there, or in fleet for every type."
                )


def _where(index: int, name: str) -> str:
    return f"fleet.types[{index}, id {shown(name)}]"
