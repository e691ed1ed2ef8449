"""A whole route, from the depot and home again, with its gaps joined and its refills."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.model import REFILL
from stormroute.kinds.gritting.faults import Fault
from stormroute.scoring.links import Link, Links
from stormroute.scoring.model import Itinerary, Move
from stormroute.scoring.refills import with_refills


def joined(moves: Sequence[Move], route: Itinerary, links: Links) -> list[Move]:
    """Every street that the truck drives."""
    whole, place = list[Move](), links.start
    for move in with_refills(moves, links, as_driven=route.whole):
        whole += [*_added(links.to(place, move.way, as_driven=route.whole)), move]
        place = links.roads.after(move.way)
    return whole + _added(links.home(place))


def detours(moves: Sequence[Move], route: Itinerary, links: Links) -> Iterator[Fault]:
    """Where a listed street follows straight on from the last, but the turn is forbidden."""
    roads, given = links.roads, [(index, m.way) for index, m in enumerate(moves) if m.given]
    for (start, last), (end, way) in pairwise(given):
        between = moves[start + 1 : end]
        refills = any(move.way.street == REFILL for move in between)
        if between and not refills and (last.street, way.origin, way.street) in roads.forbidden:
            into, out = (roads.streets[each.street].label for each in (last, way))
            if roads.target(last) == way.origin:
                what = f"{route.name} may not turn from {into} into {out}, so it goes round."
                yield Fault("detour", what, route.name, way.street)


def _added(link: Link) -> list[Move]:
    return [Move(way, given=False) for way in link.ways]
