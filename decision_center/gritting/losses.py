"""What a bad night has cost beyond money: streets left, and vehicles stranded or late."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

import msgspec

from agents.addresses import type_of
from agents.messages import Leg
from decision_center.gritting.ledger import Route
from decision_center.gritting.punctuality import TOLERANCE
from decision_center.gritting.weather import Weather
from solver.gritting.recovery.recovery import Cause
from solver.gritting.town import Town
from solver.model import Fleet, Street

_MOST_NAMED = 3  # Streets that one warning names. The rest are counted.
_CAUSES: dict[Cause, str] = {
    "closed": "closed for good",
    "cut_off": "cut off from the depot",
    "no_vehicle": "no vehicle is left",
    "no_type": "no vehicle that is left can get there and serve it",
    "no_salt": "the vehicles that are left have too little salt",
}


class Losses(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    unserved: tuple[str, ...] = ()
    stranded: tuple[str, ...] = ()
    late_vehicles: tuple[str, ...] = ()


def losses(
    town: Town, routes: Collection[Route], broken: Collection[str], weather: Weather
) -> Losses:
    """The losses of a finished run. A vehicle that has broken down is not called stranded."""
    served = Counter(leg.street for route in routes for leg in route.legs if leg.served)
    fleets = town.fleet.by_type()
    typed = [(route.vehicle, route.legs, fleets[type_of(route.vehicle)]) for route in routes]
    away = (vehicle for vehicle, legs, fleet in typed if not fleet.may_end_at(legs[-1].target))
    short = (each.id for each in town.streets if served[each.id] < len(town.passes(each)))
    return Losses(
        tuple(filter(weather.calls_for, short)),
        tuple(vehicle for vehicle in away if vehicle not in broken),
        tuple(vehicle for vehicle, legs, fleet in typed if is_late(legs, fleet)),
    )


def street_warnings(
    abandoned: Mapping[str, Cause], streets: Mapping[str, Street], in_part: Collection[str] = ()
) -> Iterator[str]:
    """A warning for each cause for which streets were given up, wholly or `in_part`."""
    labels: defaultdict[tuple[Cause, bool], list[str]] = defaultdict(list)
    for name, cause in abandoned.items():
        labels[cause, name in in_part].append(_printable(streets[name].label))
    for (cause, partly), each in labels.items():
        more = f" and {len(each) - _MOST_NAMED:,} more" if len(each) > _MOST_NAMED else ""
        served = "served in full" if partly else "served"
        yield f"{', '.join(each[:_MOST_NAMED])}{more} will not be {served}: {_CAUSES[cause]}."


def put_off_warning(streets: int) -> str:
    return (
        f"{streets:,} of the streets forecast will be served only if the weather comes: "
        "a vehicle would be home after the deadline or its shift."
    )


def vehicle_warnings(vehicle: str, legs: Sequence[Leg], fleet: Fleet) -> Iterator[str]:
    """What is wrong with the end of a route. `fleet` is the vehicle's type."""
    if not fleet.may_end_at(legs[-1].target):
        home = "a place where it may finish" if fleet.ends else "the depot"
        yield f"{_printable(vehicle)} is stranded: no open road leads to {home}."
    elif is_late(legs, fleet):
        limit = "the deadline" if fleet.due_home(legs[0].start) == fleet.deadline else "its shift"
        yield f"{_printable(vehicle)} is expected home after {limit}."


def is_late(legs: Sequence[Leg], fleet: Fleet, left: float | None = None) -> bool:
    """Whether a route ends too late. If these are only its last legs, say when it `left`."""
    due = fleet.due_home(legs[0].start if left is None else left)
    return due is not None and legs[-1].end > due + TOLERANCE


def _printable(name: str) -> str:
    """A terminal would obey the control codes in a name."""
    return name if name.isprintable() else ascii(name)
