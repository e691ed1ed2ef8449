"""What incidents have cost beyond money: streets left, and vehicles stranded or late."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

import msgspec

from agents.messages import Leg
from decision_center.gritting.ledger import Route
from decision_center.gritting.punctuality import TOLERANCE
from solver.gritting.recovery.recovery import Cause
from solver.model import Fleet, Street

_MOST_NAMED = 3  # Streets that one warning names. The rest are counted.
_CAUSES: dict[Cause, str] = {
    "closed": "closed for good",
    "cut_off": "cut off from the depot",
    "no_vehicle": "no vehicle is left",
    "no_salt": "the vehicles that are left have too little salt",
}


class Losses(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    unserved: tuple[str, ...] = ()
    stranded: tuple[str, ...] = ()
    late_vehicles: tuple[str, ...] = ()


def losses(
    streets: Iterable[str], routes: Collection[Route], fleet: Fleet, broken: Collection[str]
) -> Losses:
    """The losses of a finished run. A vehicle that has broken down is not called stranded."""
    served = {leg.street for route in routes for leg in route.legs if leg.served}
    ends = {route.vehicle: route.legs[-1] for route in routes}
    return Losses(
        tuple(street for street in streets if street not in served),
        tuple(v for v, last in ends.items() if last.target != fleet.depot and v not in broken),
        tuple(vehicle for vehicle, last in ends.items() if _late(last, fleet)),
    )


def street_warnings(abandoned: Mapping[str, Cause], streets: Mapping[str, Street]) -> Iterator[str]:
    """A warning for each cause for which streets were given up."""
    labels: defaultdict[Cause, list[str]] = defaultdict(list)
    for name, cause in abandoned.items():
        label = streets[name].label  # A terminal would obey the control codes in a name.
        labels[cause].append(label if label.isprintable() else ascii(label))
    for cause, each in labels.items():
        more = f" and {len(each) - _MOST_NAMED:,} more" if len(each) > _MOST_NAMED else ""
        yield f"{', '.join(each[:_MOST_NAMED])}{more} will not be served: {_CAUSES[cause]}."


def vehicle_warnings(vehicle: str, last: Leg, fleet: Fleet) -> Iterator[str]:
    if last.target != fleet.depot:
        yield f"{vehicle} is stranded: no open road leads to the depot."
    elif _late(last, fleet):
        yield f"{vehicle} is expected home after the deadline."


def _late(last: Leg, fleet: Fleet) -> bool:
    return fleet.deadline is not None and last.end > fleet.deadline + TOLERANCE
