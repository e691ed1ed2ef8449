"""Banned movements as forbidden turns, each of which knows only the street before it.

Where a ban through other streets cannot be put that way, the traffic that it applies to gets copies
of those streets to itself. A copy is one-way and is not treated, and lacks the banned exit.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

from msgspec.structs import replace

from solver.model import Pass, Turn
from stormroute.maps.lines import Restriction, Road
from stormroute.maps.turns.restrictions import Junctions, Movement, banned_movements


@dataclass
class Bans:
    turns: set[Turn] = field(default_factory=set)
    copies: list[Road] = field(default_factory=list)
    originals: dict[str, str] = field(default_factory=dict)  # the street that each copy is of
    used: int = 0
    unusable: list[str] = field(default_factory=list)  # for each other restriction, why


def bans_of(restrictions: Sequence[Restriction], roads: Sequence[Road]) -> Bans:
    bans = Bans()
    if not restrictions:
        return bans
    junctions, movements = Junctions(roads), set[Movement]()
    for restriction in restrictions:
        found = banned_movements(restriction, junctions)
        if isinstance(found, str):
            bans.unusable.append(found)
        else:
            bans.used += 1
            movements.update(found)
    simple: set[Movement] = {movement for movement in movements if len(movement) == 2}
    movements = {_shortened(movement, junctions, simple) for movement in movements}
    bans.turns = {(into.street, out.origin, out.street) for into, out, *on in movements if not on}
    _add_copies(bans, movements, junctions)
    return bans


def _shortened(movement: Movement, junctions: Junctions, banned: set[Movement]) -> Movement:
    """Without the steps at either end that go without saying, as there is no other but a U-turn."""
    while len(movement) > 2:
        first, second, before_last, last = *movement[:2], *movement[-2:]
        entries = (w for w in junctions.arriving[second.origin] if (w, second) not in banned)
        exits = (w for w in junctions.leaving[last.origin] if (before_last, w) not in banned)
        if all(way == first or way.street == second.street for way in entries):
            movement = movement[1:]
        elif all(way == last or way.street == before_last.street for way in exits):
            movement = movement[:-1]
        else:
            break
    return movement


def _add_copies(bans: Bans, movements: set[Movement], junctions: Junctions) -> None:
    """Each copy stands for the beginning of a banned movement, as in Aho-Corasick matching."""
    beginnings = sorted({each[:size] for each in movements for size in range(2, len(each))})
    copies = {each: _copy(each[-1], bans, junctions) for each in beginnings}
    arriving: dict[str, list[Movement]] = {}
    twins: dict[Pass, list[str]] = {}
    for beginning, name in copies.items():
        way = beginning[-1]
        twins.setdefault(way, [way.street]).append(name)
        for node in (way.origin, junctions.end(way)):
            arriving.setdefault(node, [(each,) for each in junctions.arriving[node]])
        arriving[junctions.end(way)].append(beginning)
    for node, histories in arriving.items():
        for history in histories:
            into = copies.get(history, history[-1].street)
            for way in junctions.leaving[node]:
                endings = [(*history[start:], way) for start in range(len(history))]
                allowed = next((copies[each] for each in endings if each in copies), way.street)
                names: Iterable[str] = twins.get(way, [way.street])
                if movements.isdisjoint(endings):
                    names = set(names) - {allowed}
                bans.turns.update((into, node, name) for name in names)


def _copy(way: Pass, bans: Bans, junctions: Junctions) -> str:
    street, line = junctions.roads[way.street]
    name = next(name for n in count(1) if (name := f"{street.id}_via{n}") not in bans.originals)
    if way.origin != street.origin:
        line = line.part(line.points[::-1], (line.target, line.origin), line.stated_length)
        street = replace(street, origin=line.origin, target=line.target, shape=street.shape[::-1])
    bans.copies.append(Road(replace(street, id=name, two_way=False, service=None), line))
    bans.originals[name] = way.street
    return name
