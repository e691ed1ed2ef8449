"""A whole route, from the depot and home again, with its gaps joined and its refills."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.model import REFILL, ROUNDING
from solver.roads.graph import Place, stop_at
from stormroute.kinds.gritting.faults import Fault
from stormroute.scoring.links import Link, Links
from stormroute.scoring.model import Itinerary, Move


def joined(moves: Sequence[Move], route: Itinerary, links: Links) -> list[Move]:
    """Every street that the truck drives."""
    whole, place = list[Move](), links.start
    for move in moves:
        whole += [*_added(links.to(place, move.way, as_driven=route.whole)), move]
        place = links.roads.after(move.way)
    whole += _added(links.home(place))
    return _with_refills(whole, links) if links.fleet.refill else whole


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


def _with_refills(moves: list[Move], links: Links) -> list[Move]:
    """A truck refills where the salt runs out, unless a store that it passed spares it the trip."""
    assert links.fleet.refill is not None
    stores, room = links.fleet.refill.nodes, links.fleet.capacity + ROUNDING
    loaded = index = 0
    used = 0.0
    while index < len(moves):
        if moves[index].way.street == REFILL:
            loaded, used = index + 1, 0.0
        salt = _salt(moves[index], links)
        if not (used and salt) or used + salt <= room:
            used, index = used + salt, index + 1
            continue
        passed = [at for at in range(loaded + 1, len(moves)) if moves[at].way.origin in stores]
        last = max((at for at in passed if at <= index), default=None)
        following = min((at for at in passed if at > index), default=len(moves))
        if last is not None and sum(_salt(move, links) for move in moves[last:following]) <= room:
            moves.insert(last, Move(stop_at(moves[last].way.origin), given=False))
            index = last
            continue
        start = next(at for at in range(index, 0, -1) if moves[at - 1].given)
        place = links.roads.after(moves[start - 1].way)
        if trip := _trip(place, moves[index], stores, links):
            moves[start:index], index = trip, start
        else:
            index += 1
    return moves


def _trip(place: Place, goal: Move, stores: Sequence[str], links: Links) -> list[Move]:
    """To the store that is least out of the way, and on to `goal`. Empty if none is in reach."""
    trips = [
        (links.to(place, stop_at(store)), store, links.to(Place(store), goal.way))
        for store in stores
        if store in links.reach
    ]
    if not trips:
        return []
    there, store, back = min(trips, key=lambda trip: trip[0].cost + trip[2].cost)
    return [*_added(there), Move(stop_at(store), given=False), *_added(back)]


def _salt(move: Move, links: Links) -> float:
    service = links.roads.streets[move.way.street].service if move.treats else None
    return service.demand if service else 0.0
