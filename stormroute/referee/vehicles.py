"""The types of vehicle: which one a name belongs to, and where it may finish."""

import re

from solver.model import Fleet
from solver.periodic.model import PeriodicFleet
from stormroute.formats.error_text import shown
from stormroute.formats.fleet_keys import NamedType, named_types
from stormroute.referee.verdict import BrokenRuleError

_NAME = re.compile(r"(v|.+-)([1-9][0-9]{0,17})", re.DOTALL)


def prefix(kind: NamedType) -> str:
    """What comes before the number in the names of a type's vehicles."""
    return f"{kind.id}-" if kind.id else "v"


def is_end(fleet: Fleet, node: object) -> bool:
    if fleet.ends is None:
        return node == fleet.depot
    return fleet.ends == "anywhere" or node in fleet.ends


class Vehicles:
    """A fleet, as the names that its vehicles may have."""

    def __init__(self, fleet: Fleet | PeriodicFleet) -> None:
        if isinstance(fleet, PeriodicFleet):
            fleet = Fleet(fleet.depot, fleet.capacity, fleet.vehicles, deadline=fleet.deadline)
        self._types = {prefix(kind): kind for kind in named_types(fleet)}

    def type_of(self, name: str, route: int) -> NamedType:
        """Raises if the fleet has no such vehicle. `route` is the one that names it."""
        named = _NAME.fullmatch(name)
        if not named or (kind := self._types.get(named[1])) is None:
            why = f"they are named after their type, as in {shown([f'{p}1' for p in self._types])}"
            why = "they are named v1, v2 and so on" if "v" in self._types else why
        elif kind.fleet.vehicles is not None and int(named[2]) > kind.fleet.vehicles:
            why = f"{kind.key('vehicles')} is {kind.fleet.vehicles}"
        else:
            return kind
        raise BrokenRuleError(
            "vehicle", f"routes[{route}]: there is no vehicle {shown(name)}: {why}."
        )
