"""Which of a truck's steps share a line: those along one road, and the scrap that leads to it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from stormroute.outputs.export.ground.roundabouts import Ring, ring_of
from stormroute.outputs.export.ground.streets import Ground, Way
from stormroute.outputs.export.ground.words import turn_words

STRAIGHT_ON, U_TURN, CONTINUE = "straight on", "make a U-turn", "continue"
_SCRAP, _SLIP_ROAD = 120.0, 600.0  # Metres, up to which an unnamed road has no line of its own.


class Stretch(NamedTuple):
    """Ways driven one after another. The first `lead` of them only lead to the road."""

    ways: tuple[Way, ...]
    lead: int = 0
    ring: Ring = ()
    """The roundabout that they lead around, if any."""


def turn(ground: Ground, before: Way, after: Way) -> str:
    """What a driver does between two ways."""
    if ground.is_u_turn(before, after):
        return U_TURN
    if (angle := ground.angle(before, after)) is None:
        return CONTINUE
    others = (ground.angle(before, way) for way in ground.others(before, after))
    return turn_words(angle, [other for other in others if other is not None])


def needs_telling(ground: Ground, before: Way, after: Way) -> bool:
    """Whether a driver who only follows the road might go another way here."""
    if ground.is_u_turn(before, after):
        return True
    others, angle = ground.others(before, after), ground.angle(before, after)
    alike = any(ground.same_name(after, way) for way in others)
    if angle is None or turn(ground, before, after) == STRAIGHT_ON:
        return angle is None and alike
    straighter = (abs(ground.angle(before, way) or 0.0) < abs(angle) for way in others)
    return alike or any(straighter)


def stretches(ground: Ground, ways: Sequence[Way]) -> list[Stretch]:
    """The ways of a drive with no stop in it, as a stretch for each line."""
    found: list[Stretch] = []
    for run in _runs(ground, ways):
        last = found[-1] if found else None
        if last and not run.ring and _leads_on(ground, last, run):
            run = Stretch(last.ways + run.ways, len(last.ways), found.pop().ring)
            if found and _only_interrupts(ground, found[-1], run):
                last = found.pop()
                run = last._replace(ways=last.ways + run.ways)
        found.append(run)
    return found


def _runs(ground: Ground, ways: Sequence[Way]) -> Iterator[Stretch]:
    """Runs of one name, or around one roundabout. An unnamed one ends at each turning."""
    run: list[Way] = []
    ring: Ring = ()
    for way in ways:
        own = ring if way in ring else ring_of(ground, way)
        if run and (own != ring or not (ring or _goes_on(ground, run[-1], way))):
            yield Stretch(tuple(run), 0, ring)
            run = []
        run.append(way)
        ring = own
    if run:
        yield Stretch(tuple(run), 0, ring)


def _goes_on(ground: Ground, before: Way, after: Way) -> bool:
    if not ground.same_name(before, after):
        return False
    if ground.name(after) or (ground.is_u_turn(before, after) and ground.is_dead_end(before)):
        return True
    return ground.angle(before, after) is not None and not needs_telling(ground, before, after)


def _leads_on(ground: Ground, scrap: Stretch, road: Stretch) -> bool:
    """Whether a stretch is only the way onto the next."""
    if scrap.lead or scrap.ring:
        return not scrap.lead
    if ground.name(scrap.ways[0]) or not ground.name(road.ways[0]):
        return False
    if any(ground.is_u_turn(*pair) for pair in pairwise((*scrap.ways, road.ways[0]))):
        return False
    slip_road = all(ground.town.links[way.road].slip_road for way in scrap.ways)
    metres = [ground.metres(way) for way in scrap.ways]
    return None not in metres and sum(filter(None, metres)) <= (_SLIP_ROAD if slip_road else _SCRAP)


def _only_interrupts(ground: Ground, before: Stretch, after: Stretch) -> bool:
    """Whether a scrap is a piece of the road on both sides of it, which has lost its name."""
    if after.ring or not ground.same_name(before.ways[-1], after.ways[-1]):
        return False
    through = pairwise((before.ways[-1], *after.ways[: after.lead + 1]))
    return not any(needs_telling(ground, *pair) for pair in through)
