"""What a column's or a key's name says: the quantity, the member and the unit."""

import re
from typing import NamedTuple

from stormroute.forecasts.model import Quantity, Request
from stormroute.forecasts.units import unit_of
from stormroute.maps.columns.headers import squashed

_KNOWN: dict[Quantity, str] = {
    "road temperature": "roadtemperature roadsurfacetemperature roadtemp roadsurfacetemp rst troad "
    "pavementtemperature pavementtemp road st tsurf surfacetemp surfacetemperature",
    "air temperature": "temperature2m t2m 2t airtemperature airtemperature2m 2mtemperature airtemp "
    "temperature temp temp2m tair ta tas at tmp tmpc tmpf tt tttu air t",
    "snowfall": "snowfall snowfallamount snowfallrate snowfallwaterequivalent snow sf qpsn",
    "precipitation": "precipitation precipitationamount totalprecipitation precip prcp pcp tp "
    "precipitationrate precipitationintensity preciprate prate pr rr rr1 r1 apcp accpcp1h accpcp3h "
    "accpcp6h accpcp12h precipitation1h precip1h accumulatedprecipitation p01i p01m "
    "precipamount rain rainfall rainrate qpra showers",
}
"""The names of each quantity, with only their letters and digits. The earlier is preferred."""
_NAMES = {
    name: (quantity, rank)
    for quantity, names in _KNOWN.items()
    for rank, name in enumerate(names.split())
}
_UNIT_IN_NAME = {"tmpc": "C", "tmpf": "F", "p01i": "inch", "p01m": "mm"}
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*")
_MEMBER = re.compile(r"(?:^|[\W_]+)(?:member|mbr|mem|ens|m|p)[ _]?(\d+)(?![^\W_])", re.IGNORECASE)
_CONTROL = re.compile(r"(?:^|[\W_]+)(?:control|ctrl)$", re.IGNORECASE)
_OTHER_VARIABLE = re.compile(
    r"(?:prob|max|min|mean|sum|spread|anomaly|hours|height|depth|type|previous|water|\d)"
)
UNNAMED = "members"
"""The variable of columns that are named only for their member."""


class Meaning(NamedTuple):
    variable: str
    """The name, without the member and the unit."""
    quantity: Quantity
    rank: int
    """Of two variables for one quantity, the lower is taken."""
    member: str
    unit: str | None


def meaning(name: str, request: Request, *, models: bool = False) -> Meaning | None:
    """None if the event has no use for it. With `models`, a model's name may end it."""
    whole, unit, member = name.strip(), None, ""
    name = whole
    if found := _BRACKETS.fullmatch(name):
        name, unit = found[1], found[2].strip() or None
    plain = name
    if found := _MEMBER.search(name) if squashed(name) not in _NAMES else None:
        name, member = name[: found.start()] + name[found.end() :], str(int(found[1]))
    elif found := _CONTROL.search(name):
        name, member = name[: found.start()], "control"
    name = name.strip("_ ")
    wanted = squashed(request.variable or "")
    if wanted and member and wanted in (squashed(whole), squashed(plain)):
        return _chosen(name, "", unit, request)
    if member and not name:
        return Meaning(UNNAMED, _first(unit, request), len(_NAMES), member, unit)
    for variable, rest in _splits(name):
        own_unit = unit_of(rest) or unit_of(rest.replace("_", "/"))
        is_model = models and not own_unit and not _OTHER_VARIABLE.match(rest)
        if rest and not (own_unit or is_model):
            continue
        key = squashed(variable)
        label = f"{rest} {member}" if rest and is_model else member
        given = unit or (own_unit.name if own_unit else _UNIT_IN_NAME.get(key))
        if wanted and wanted in (key, squashed(whole), squashed(name)):
            if key in _NAMES or wanted == key != squashed(name) or not _has_known_stem(name):
                return _chosen(variable, label, given, request)
        elif key in _NAMES:
            quantity, rank = _NAMES[key]
            # A weather model's surface is the land's, and only a station's is a road's.
            usable = quantity in request.quantities and not (models and key.startswith("surface"))
            return Meaning(variable, quantity, rank, label, given) if usable else None
    return _chosen(name, member, unit, request) if wanted == squashed(name) != "" else None


def _splits(name: str) -> list[tuple[str, str]]:
    """Each way to part a name into a variable and what follows, the longest variable first."""
    gaps = [found.span() for found in re.finditer(r"[_ ,]+", name[:200])]
    return [(name, ""), *((name[:start], name[end:]) for start, end in reversed(gaps))]


def _has_known_stem(name: str) -> bool:
    return any(squashed(variable) in _NAMES for variable, _ in _splits(name))


def _chosen(variable: str, member: str, unit: str | None, request: Request) -> Meaning:
    quantity, _ = _NAMES.get(squashed(variable), (None, 0))
    if quantity is None or quantity not in request.quantities:
        quantity = _first(unit, request)
    return Meaning(variable, quantity, -1, member, unit)


def _first(unit: str | None, request: Request) -> Quantity:
    """The event's first quantity that can have this unit."""
    known = unit_of(unit)
    fitting = (
        quantity
        for quantity in request.quantities
        if known is None or known.of_heat == quantity.endswith("temperature")
    )
    return next(fitting, request.quantities[0])
