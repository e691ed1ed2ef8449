"""What happens part of the way along a line: the spreader, waits, and turns on the same road."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stormroute.outputs.export.directions.orders import spoken
from stormroute.outputs.export.directions.stretches import (
    CONTINUE,
    U_TURN,
    Stretch,
    needs_telling,
    turn,
)
from stormroute.outputs.export.ground.streets import Ground, Way
from stormroute.outputs.replay.model import Step


class Note(NamedTuple):
    """Something to do, such as "spreader on", and where: "after 120 m, at Mill Lane"."""

    what: str
    where: str = ""
    step: int = 0
    """Which of the line's steps it comes before."""

    def __str__(self) -> str:
        return f"{self.what} {self.where}".strip()


def out_and_back(ground: Ground, stretch: Stretch) -> bool:
    """Whether the truck drives a road to its dead end, and all the way out again."""
    ways = stretch.ways[stretch.lead :]
    half, odd = divmod(len(ways), 2)
    mirrored = all(map(ground.is_u_turn, ways[:half], ways[::-1]))
    return not odd and mirrored and ground.is_dead_end(ways[half - 1])


def notes(
    ground: Ground, stretch: Stretch, steps: Sequence[Step], waits: Sequence[str], tool: str
) -> Iterator[Note]:
    """`waits` has the words for any wait before each step. `tool` is what is switched on."""
    ways, returns = stretch.ways, out_and_back(ground, stretch)
    if waits[0]:
        yield Note(f"first {waits[0]}")
    for index in range(1, len(ways)):
        before, after = ways[index - 1], ways[index]
        things = [waits[index]]
        told = returns and ground.is_u_turn(before, after)
        if index > stretch.lead and not told and needs_telling(ground, before, after):
            things.append(_turn(ground, before, after))
        if steps[index].working != steps[index - 1].working:
            things.append(f"{tool} {'on' if steps[index].working else 'off'}")
        if any(things):
            yield Note(" and ".join(filter(None, things)), _where(ground, stretch, index), index)


def _turn(ground: Ground, before: Way, after: Way) -> str:
    words = turn(ground, before, after)
    if words == CONTINUE:
        return f"take street {ground.town.roads[after.road].id}"
    return "U-turn" if words == U_TURN else words


def _where(ground: Ground, stretch: Stretch, index: int) -> str:
    before = stretch.ways[index - 1]
    if index == stretch.lead:
        return "as you leave the roundabout" if stretch.ring else "as you join it"
    ends = ground.is_dead_end(before)
    if ends and out_and_back(ground, stretch):
        return "at the end"
    node, metres = ground.target(before), [ground.metres(way) for way in stretch.ways[:index]]
    side = ground.names.get(node) or ground.side_road(node, stretch.ways[-1])
    side = "the end" if ends else side
    if None in metres:
        return f"at {side or f'node {node}'}"
    return f"after {spoken(sum(filter(None, metres)))}{f', at {side}' * bool(side)}"
