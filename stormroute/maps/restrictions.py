"""A map's turn restrictions, as turns between streets."""

from collections import defaultdict
from collections.abc import Sequence

from solver.model import Turn
from solver.roads.graph import passes
from stormroute.maps.lines import Restriction
from stormroute.maps.roads import Road


def banned_turns(
    roads: Sequence[Road], restrictions: Sequence[Restriction]
) -> tuple[list[set[Turn]], list[str]]:
    """The turns that each usable restriction bans, and why each other one is not usable."""
    arriving: dict[str, list[Road]] = defaultdict(list)
    leaving: dict[str, list[Road]] = defaultdict(list)
    for road in roads:
        for way in passes(road.street):
            arriving[road.street.other_end(way.origin)].append(road)
            leaving[way.origin].append(road)
    known = {road.line.id for road in roads}
    bans, unusable = [], []
    for into, node, out, only in restrictions:
        entries = [road.street for road in arriving[node] if road.line.id == into]
        exits = [road.street for road in leaving[node] if road.line.id == out]
        if into not in known or out not in known:
            unusable.append("on a way that is missing or is no public road")
        elif not entries or not exits:
            unusable.append("on ways that cannot be driven through its node")
        elif len(entries) > 1 or (len(exits) > 1 and not only):
            unusable.append("ambiguous, since a way runs on past its node")
        else:
            others = [road.street for road in leaving[node] if road.street not in exits]
            bans.append({(entries[0].id, node, each.id) for each in (others if only else exits)})
    return bans, unusable
