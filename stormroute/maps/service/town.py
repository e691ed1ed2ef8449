"""A map and a service file as a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace as changed
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import Service
from stormroute.errors import InputError
from stormroute.formats.error_text import warn
from stormroute.kinds.checks import refuse_faults
from stormroute.kinds.gritting.checks import faults, form_faults
from stormroute.kinds.reach import reaches
from stormroute.maps import town as plain
from stormroute.maps.choices import Choices
from stormroute.maps.lines import LeftOut, Road
from stormroute.maps.roads import RoadBuilder
from stormroute.maps.service import fleet, places, sizes, timing
from stormroute.maps.service.costs import Costs
from stormroute.maps.service.flags import with_flags
from stormroute.maps.service.model import RoadService
from stormroute.maps.service.outlook import Outlook
from stormroute.maps.service.treatment import Treatment, passes
from stormroute.maps.service.turns import turn_costs
from stormroute.maps.turns.reach import Reach
from stormroute.scenario import Scenario


class ServedTown(NamedTuple):
    """A town, with what its summary needs to know of the service."""

    town: plain.Town
    scenario: Scenario
    service: RoadService
    trucks: Sequence[fleet.Group]
    sites: places.Sites
    costs: Costs


def import_served_town(path: Path, service: RoadService, choices: Choices) -> ServedTown:
    service, choices = with_flags(service, choices)
    service = places.with_layers_read(service)
    trucks = fleet.groups(service, choices.vehicles)
    street_map, plane = plain.surveyed(path, choices)
    treatment = Treatment(service, street_map, choices, path)
    smallest = _for_smallest(trucks, choices)
    builder = RoadBuilder(street_map, smallest, path, treatment, treatment.kg_per_metre)
    reach = plain.in_reach(builder, street_map, path)
    costs = Costs(reach.kept, max(trucks, key=lambda each: each.count or 0).kind)
    roads = sizes.with_bars(list(_treated(reach, treatment, costs)), trucks, builder.passage.gates)
    points = plain.junctions(reach.kept)
    forbidden, connected = reach.forbidden_turns(
        sided={s.id for s, _ in roads if s.service and isinstance(s.service.passes, tuple)},
        turning_places=points if service.dislikes.u_turn else sizes.turning_places(roads),
    )
    starts = {node: point for node, point in points.items() if node in connected}
    sites = places.sites(service, roads, starts, plane)
    names = sites.names()
    scenario = Scenario(
        name=service.name or plain.name_of(path),
        nodes=tuple(replace(node, name=names.get(node.id)) for node in plain.nodes(points, plane)),
        streets=tuple(street for street, _ in roads),
        fleet=fleet.fleet(service, trucks, sites, costs),
        forbidden_turns=tuple(forbidden),
        turn_costs=turn_costs(service, reach.graph, reach.bans.originals, set(forbidden), costs),
        start=service.start.isoformat() if service.start else None,
        kg_per_unit=1.0,
        prices=fleet.prices(service, trucks),
        crs=plane.crs if plane else None,
        credit=plain.credit(street_map, choices),
    )
    factors = {s.id: x for s, line in roads if (x := treatment.late_factor(line)) is not None}
    scenario = _timed(scenario, service, trucks, costs, factors)
    plain.enforce_size(scenario, path)
    beyond = {street.id for street in scenario.streets if not street.service}
    kept = []
    for street, line in reach.kept:
        if street.service and street.id in beyond:
            street_map.left_out.append(LeftOut(line, "no truck that fits can get there and back"))
        else:
            kept.append(Road(street, line))
    town = plain.Town(scenario, kept, street_map, plane, reach.bans.used)
    return ServedTown(town, scenario, service, trucks, sites, costs)


def _for_smallest(trucks: Sequence[fleet.Group], choices: Choices) -> Choices:
    """Streets are kept if the smallest truck fits, and split so that the lightest load will do."""
    height, width, weight = sizes.smallest(trucks)
    load = min(each.kind.load for each in trucks)
    return changed(
        choices, capacity=load, truck_height=height, truck_width=width, truck_weight=weight
    )


def _treated(reach: Reach, treatment: Treatment, costs: Costs) -> Iterator[Road]:
    """The streets with the service's own times, costs and passes."""
    both_ways = reach.open_both_ways()
    for street, line in (*reach.kept, *reach.copies):
        service = None
        if street.service and (rank := treatment.rank(line)):
            counts = passes(line, rank.spreading, two_way=street.two_way)
            sided = len(counts) > 1 and street.id in both_ways
            service = Service(
                street.service.demand,
                *costs.spreading(line),
                passes=(counts[0], counts[1]) if sided else sum(counts),
                priority=rank.name,
            )
        time, cost = costs.driving(line)
        yield Road(replace(street, time=time, cost=cost, service=service), line)


def _timed(
    scenario: Scenario,
    service: RoadService,
    trucks: Sequence[fleet.Group],
    costs: Costs,
    factors: dict[str, float],
) -> Scenario:
    """With its promises on the streets that can be reached, and checked against the fleet."""
    each_type, streets, source = reaches(scenario), scenario.streets, service.source
    if barred := any(street.barred for street in streets):
        streets = tuple(sizes.within_reach(street, each_type) for street in streets)
        if not any(street.service for street in streets):
            raise InputError(f"{source}: no truck can get from its depot to a street that it fits.")
    weather = timing.onsets(service.storm, streets, scenario.nodes)
    streets, ranks = timing.timed(service, streets, scenario.fleet, weather, costs.second, factors)
    scenario = replace(scenario, streets=streets, priorities=ranks, storm=weather.storm)
    outlook = Outlook(service, scenario, trucks, each_type, weather)
    hours = any(each.kind.shift or each.kind.back_by for each in trucks)
    # Otherwise the map has only streets in reach, and there is no limit to break.
    rest = faults if barred or hours or service.refill_time is None else form_faults
    refuse_faults(scenario, source, lambda _: outlook.faults(), rest)
    for sentence in outlook.doubts():
        warn(source, sentence)
    return scenario
