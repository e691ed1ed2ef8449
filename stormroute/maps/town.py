"""A map file as a scenario, with a record of what was assumed and what was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.formats.error_text import encodable
from stormroute.formats.reading import refuse_as_map
from stormroute.kinds.checks import refuse_faults
from stormroute.kinds.gritting.checks import form_faults
from stormroute.kinds.registry import kind_of
from stormroute.maps import axes, depot, gritting, periodic
from stormroute.maps.choices import Choices
from stormroute.maps.columns.reading import read_columns
from stormroute.maps.doubts import warn_of_doubts
from stormroute.maps.lines import Point, Road, StreetMap
from stormroute.maps.plane import Plane, project
from stormroute.maps.readers.reading import read_map
from stormroute.maps.roads import RoadBuilder, rounded
from stormroute.maps.turns.reach import Reach
from stormroute.scenario import Node, PeriodicScenario, Scenario


@dataclass(frozen=True)
class Town:
    scenario: Scenario | PeriodicScenario
    roads: Sequence[Road]
    street_map: StreetMap
    plane: Plane | None
    restrictions_used: int


def import_town(path: Path, choices: Choices) -> Town:
    street_map, plane = surveyed(path, choices)
    reach = in_reach(RoadBuilder(street_map, choices, path), street_map, path)
    roads, streets = reach.kept, tuple(road.street for road in (*reach.kept, *reach.copies))
    turns, connected = reach.forbidden_turns()
    places = junctions(roads)
    starts = {node: place for node, place in places.items() if node in connected}
    home = (
        depot.central(roads, starts)
        if choices.depot is None
        else depot.chosen(choices.depot, starts, plane, path)
    )
    stores = [depot.chosen(text, starts, plane, path, "--refill") for text in choices.refill]
    fleet = gritting.fleet(home, stores, choices)
    treated = (line for street, line in roads if street.service is not None)
    ends = (line.points[end] for line in treated for end in (0, -1))
    scenario = Scenario(
        name=name_of(path),
        nodes=nodes(places, plane),
        streets=streets,
        fleet=fleet,
        timing=gritting.TIMING,
        storm=gritting.storm(streets, ends, fleet, choices),
        forbidden_turns=tuple(turns),
        kg_per_unit=1.0,
        crs=plane.crs if plane else None,
        credit=credit(street_map, choices),
    )
    enforce_size(scenario, path)
    if choices.frequency:
        week = periodic.as_week(scenario, roads, street_map, choices, path)
        refuse_faults(week, path, kind_of(week).faults)
        return Town(week, roads, street_map, plane, reach.bans.used)
    # This fleet has no deadline, and `reach` has kept only what it can get to.
    refuse_faults(scenario, path, form_faults)
    return Town(scenario, roads, street_map, plane, reach.bans.used)


def surveyed(path: Path, choices: Choices) -> tuple[StreetMap, Plane | None]:
    """The map on a plane in metres, with its columns read."""
    try:
        street_map = read_map(path, choices)
    except InputError:
        refuse_as_map(path)
        raise
    if not street_map.lines:
        raise InputError(f"{path}: the map has no streets.")
    axes.put_east_first(street_map, choices, path)
    warn_of_doubts(street_map, choices, path)
    plane = None
    if crs := street_map.crs:
        plane = project(
            [*street_map.lines, *(each.line for each in street_map.left_out)], crs, path
        )
    read_columns(street_map, choices, plane, path)
    return street_map, plane


def in_reach(builder: RoadBuilder, street_map: StreetMap, path: Path) -> Reach:
    """The streets that a truck can get to. The others are added to the map's `left_out`."""
    roads = builder.roads()
    if not roads:
        reasons = "; ".join(sorted({each.reason for each in street_map.left_out}))
        raise InputError(f"{path}: the map has no public roads, only these: {reasons}.")
    reach = Reach(roads, street_map)
    street_map.unusable += reach.bans.unusable
    street_map.left_out += reach.left_out()
    builder.wanted.warn_of_unused(reach.kept)
    if all(street.service is None for street, _ in reach.kept):
        raise InputError(
            f"{path}: no street to treat can be driven and then come back to. "
            "Check the one-way streets, and --treat if you gave it."
        )
    return reach


def junctions(roads: Sequence[Road]) -> dict[str, Point]:
    return {line.nodes[index]: line.points[index] for _, line in roads for index in line.nodes}


def name_of(path: Path) -> str:
    return encodable(path.name.partition(".")[0])


def credit(street_map: StreetMap, choices: Choices) -> str | None:
    return street_map.credit if choices.credit is None else encodable(choices.credit) or None


def nodes(places: Mapping[str, Point], plane: Plane | None) -> tuple[Node, ...]:
    return tuple(
        Node(name, *rounded(place), *(plane.lon_lat(place) if plane else ()))
        for name, place in places.items()
    )


def enforce_size(scenario: Scenario, source: object) -> None:
    """A scenario too large to be read back is refused now, by an upper count of its values."""
    values = sum(18 + 3 * len(street.shape) for street in scenario.streets)
    values += 6 * len(scenario.nodes) + 4 * len(scenario.forbidden_turns)
    values += 5 * len(scenario.turn_costs)
    values += sum(
        8 + 3 * len(s.service.curve) for s in scenario.streets if s.service and s.service.curve
    )
    limits.VALUES.enforce(values, source)
