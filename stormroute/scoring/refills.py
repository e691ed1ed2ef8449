"""Refills for a route that needs more salt than its truck holds."""

import heapq
from collections.abc import Sequence
from itertools import pairwise

from solver.model import REFILL, ROUNDING, Pass
from solver.roads.graph import Place, stop_at
from stormroute.scoring.links import Links
from stormroute.scoring.model import Move

_FAR = 1e12  # The time to a store that only a broken rule leads to.
_BOTHER = 1e-3  # So that no refill is added for nothing, even one that takes no time.


def with_refills(moves: Sequence[Move], links: Links, *, as_driven: bool) -> list[Move]:
    """The moves, with a refill before the salt runs out, wherever that loses least time.

    So a truck that passes a store loads there, if that spares it a trip.
    """
    refill = links.fleet.refill
    room, salt = links.fleet.capacity + ROUNDING, [_salt(move, links) for move in moves]
    if not refill or sum(salt) <= room or links.reach.keys().isdisjoint(refill.nodes):
        return list(moves)
    # Each is the time lost so far, minus the place of the last refill, the salt used before that
    # one, and the places of all that are added.
    plans: list[tuple[float, int, float, tuple[int, ...]]] = [(0.0, 0, 0.0, ())]
    used = salt[0]
    for index, (last, move) in enumerate(pairwise(moves), 1):
        lost, _, _, places = plans[0]
        if REFILL in (last.way.street, move.way.street):
            plans = [(lost, -index, used, places)]
        else:
            lost += refill.time + _detour(last.way, move.way, links, as_driven) + _BOTHER
            heapq.heappush(plans, (round(lost, 6), -index, used, (*places, index)))
        used += salt[index]
        # A street that needs more than a load gets a full one.
        while used - plans[0][2] > max(room, salt[index] + ROUNDING):
            heapq.heappop(plans)
    refilled = list(moves)
    for index in reversed(plans[0][3]):
        store = _store(moves[index - 1].way, moves[index].way, refill.nodes, links)
        refilled.insert(index, Move(stop_at(store), given=False))
    return refilled


def _detour(last: Pass, way: Pass, links: Links, as_driven: bool) -> float:
    """The time that it adds to go by a store, if the nearest to each street is the same."""
    to_store, from_store = links.store_times
    link = links.to(links.roads.after(last), way, as_driven=as_driven)
    direct = sum(links.roads.streets[each.street].time for each in link.ways)
    by_store = to_store.get(last, _FAR) + from_store.get(way, _FAR)
    return max(by_store - direct, 0.0) * links.fleet.slowness


def _store(last: Pass, way: Pass, stores: Sequence[str], links: Links) -> str:
    """Of the stores that are nearest to each of two streets, the one less out of the way."""
    place, near = links.roads.after(last), []
    for roads, start in ((links.roads, place), (links.any_way, Place(way.origin))):
        if (path := roads.path_to_any(start, stores.__contains__)) is not None:
            near.append(roads.target(path[-1]) if path else start.node)
    return min(near, key=lambda s: links.to(place, stop_at(s)).cost + links.to(Place(s), way).cost)


def _salt(move: Move, links: Links) -> float:
    service = links.roads.streets[move.way.street].service if move.treats else None
    return service.demand if service else 0.0
