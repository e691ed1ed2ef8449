"""The words that begin a line: how to get onto its road."""

from stormroute.outputs.export.directions.stretches import CONTINUE, STRAIGHT_ON, Stretch, turn
from stormroute.outputs.export.ground.roundabouts import exits_passed
from stormroute.outputs.export.ground.streets import Ground, Way
from stormroute.outputs.export.ground.words import compass, ordinal


def order(ground: Ground, before: Way | None, stretch: Stretch) -> str:
    """Such as "Turn left onto". `before` is None for a truck that sets off."""
    ways, lead = stretch.ways, stretch.lead
    first = _set_off(ground, ways[0]) if before is None else turn(ground, before, ways[0])
    if lead and stretch.ring:
        words = f"at the roundabout {_exit(ground, stretch)} onto"
    elif lead:
        words = f"{_by_scrap(ground, first, stretch)} onto"
    else:
        words = f"{first} {'along' if before is None else 'onto'}"
    words = words.replace("on onto", "on into")
    return words[0].upper() + words[1:]


def road_name(ground: Ground, stretch: Stretch) -> str:
    way = stretch.ways[stretch.lead]
    if name := ground.name(way):
        return name
    if stretch.ring and not stretch.lead:
        return "the roundabout"
    if ground.town.links[way.road].slip_road:
        return "the slip road"
    if ground.has_names and ground.heading(way) is not None:
        return "an unnamed road"
    return f"street {ground.town.roads[way.road].id}"


def spoken(metres: float) -> str:
    """A distance, no finer than a driver can judge it."""
    rounded = max(5, 5 * round(metres / 5)) if metres < 50 else 10 * round(metres / 10)
    return f"{rounded} m" if rounded < 1000 else f"{metres / 1000:,.1f} km"


def _set_off(ground: Ground, way: Way) -> str:
    heading = ground.heading(way)
    return f"head {compass(heading)}" if heading is not None and ground.axes.compass else "set off"


def _exit(ground: Ground, stretch: Stretch) -> str:
    """Exits are counted from where the truck joins, and afresh after each full circle."""
    laps, rest = divmod(stretch.lead - 1, len(stretch.ring))
    *passed, last = stretch.ways[: rest + 1]
    taken = stretch.ways[stretch.lead]
    # Where several roads leave at one node, the one that points furthest back is met first.
    here = [way for way in ground.exits(ground.target(last)) if way not in stretch.ring]
    onward = next(way for way in ground.exits(ground.target(last)) if way in stretch.ring)
    here.sort(key=lambda way: abs(ground.angle(onward.back, way) or 0.0))
    number = exits_passed(ground, stretch.ring, passed) + 1
    number += here.index(taken) if taken in here else 0
    circles = {0: "", 1: "go all the way round, then "}.get(laps, f"go round {laps} times, then ")
    return f"{circles}take the {ordinal(number)} exit"


def _by_scrap(ground: Ground, first: str, stretch: Stretch) -> str:
    scrap = stretch.ways[: stretch.lead]
    second = turn(ground, scrap[-1], stretch.ways[stretch.lead])
    if ground.town.links[scrap[0].road].slip_road:
        joins = "" if second in (STRAIGHT_ON, CONTINUE) else f", then {second}"
        return f"{first} by the slip road{joins}"
    if second in (STRAIGHT_ON, CONTINUE):
        return first
    return f"{first}, then after {spoken(sum(ground.metres(way) or 0.0 for way in scrap))} {second}"
