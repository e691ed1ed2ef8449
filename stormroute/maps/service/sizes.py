"""Which trucks fit which streets, and what is then beyond the reach of them all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from solver.model import Street
from stormroute.kinds.obstacles import least_trip
from stormroute.kinds.reach import Reach
from stormroute.maps.lines import Point, Road, Tags
from stormroute.maps.rules.barriers import stops
from stormroute.maps.rules.truck import Truck
from stormroute.maps.service.fleet import Group


def smallest(trucks: Sequence[Group]) -> Truck:
    """The least of each size. Where even that does not fit, a street is left off the map."""
    heights, widths, weights = zip(*(each.kind.size for each in trucks), strict=True)
    return Truck(min(heights), min(widths), None if None in weights else min(weights))


def with_bars(
    roads: Sequence[Road], trucks: Sequence[Group], gates: Mapping[Point, Tags]
) -> list[Road]:
    """Each street barred to the types that do not fit it, or a gate on it."""
    misfits: dict[Truck, set[str]] = {smallest(trucks): set()}
    for size in {each.kind.size for each in trucks} - misfits.keys():
        closed = {point for point, tags in gates.items() if stops(tags, size)}
        misfits[size] = {street.id for street, line in roads if size.misfit(line.tags)}
        misfits[size] |= _gated(roads, closed) if closed else set()
    return [
        Road(replace(street, barred=barred), line)
        for street, line in roads
        for barred in [tuple(each.id for each in trucks if street.id in misfits[each.kind.size])]
    ]


def _gated(roads: Sequence[Road], gates: set[Point]) -> set[str]:
    """Where a gate stands between streets, the longest of them stays open, as a dead end."""
    barred, around = set(), defaultdict(list)
    for street, line in roads:
        if not gates.isdisjoint(line.points[1:-1]):
            barred.add(street.id)
        for end in gates & {line.points[0], line.points[-1]}:
            around[end].append((line.length, street.id))
    return barred | {name for streets in around.values() for _, name in sorted(streets)[:-1]}


def turning_places(roads: Sequence[Road]) -> set[str]:
    """The ends of barred streets, where a large truck may have to turn round."""
    return {end for street, _ in roads if street.barred for end in (street.origin, street.target)}


def within_reach(street: Street, reaches: Sequence[Reach]) -> Street:
    """Without its service if no truck can get to it, and with no set sides if only to one."""
    if (service := street.service) is None:
        return street

    def is_reached(origin: str | None) -> bool:
        return any(least_trip(reach, street, origin) is not None for reach in reaches)

    if not is_reached(None):
        return replace(street, service=None)
    if isinstance(service.passes, int) or all(map(is_reached, (street.origin, street.target))):
        return street
    return replace(street, service=replace(service, passes=sum(service.passes)))
