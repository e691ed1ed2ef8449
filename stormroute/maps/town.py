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
from stormroute.maps.readers import read_map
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
    builder = RoadBuilder(street_map, choices, path)
    roads = builder.roads()
    if not roads:
        reasons = "; ".join(sorted({each.reason for each in street_map.left_out}))
        raise InputError(f"{path}: the map has no public roads, only these: {reasons}.")

    reach = Reach(roads, street_map)
    street_map.unusable += reach.bans.unusable
    roads, streets = reach.kept, tuple(road.street for road in (*reach.kept, *reach.copies))
    street_map.left_out += reach.left_out()
    builder.wanted.warn_of_unused(roads)
    if all(street.service is None for street in streets):
        raise InputError(
            f"{path}: no street to treat can be driven and then come back to. "
            "Check the one-way streets, and --treat if you gave it."
        )
    turns, connected = reach.forbidden_turns()

    places = {line.nodes[index]: line.points[index] for _, line in roads for index in line.nodes}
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
        name=encodable(path.name.partition(".")[0]),
        nodes=_nodes(places, plane),
        streets=streets,
        fleet=fleet,
        timing=gritting.TIMING,
        storm=gritting.storm(streets, ends, fleet, choices),
        forbidden_turns=tuple(turns),
        kg_per_unit=1.0,
        crs=plane.crs if plane else None,
        credit=street_map.credit if choices.credit is None else encodable(choices.credit) or None,
    )
    _enforce_size(scenario, path)
    if choices.frequency:
        week = periodic.as_week(scenario, roads, street_map, choices, path)
        refuse_faults(week, path, kind_of(week).faults)
        return Town(week, roads, street_map, plane, reach.bans.used)
    # This fleet has no deadline, and `reach` has kept only what it can get to.
    refuse_faults(scenario, path, form_faults)
    return Town(scenario, roads, street_map, plane, reach.bans.used)


def _nodes(places: Mapping[str, Point], plane: Plane | None) -> tuple[Node, ...]:
    return tuple(
        Node(name, *rounded(place), *(plane.lon_lat(place) if plane else ()))
        for name, place in places.items()
    )


def _enforce_size(scenario: Scenario, source: object) -> None:
    """A scenario too large to be read back is refused now, by an upper count of its values."""
    values = sum(18 + 3 * len(street.shape) for street in scenario.streets)
    values += 6 * len(scenario.nodes) + 4 * len(scenario.forbidden_turns)
    limits.VALUES.enforce(values, source)
