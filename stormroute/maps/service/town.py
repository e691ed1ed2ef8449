"""A map and a service file as a scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import replace as changed
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from solver.model import Service
from stormroute.kinds.checks import refuse_faults
from stormroute.kinds.gritting.checks import faults
from stormroute.maps import town as plain
from stormroute.maps.choices import Choices
from stormroute.maps.lines import Road
from stormroute.maps.roads import RoadBuilder, rounded
from stormroute.maps.service import fleet, places, timing
from stormroute.maps.service.costs import Costs
from stormroute.maps.service.flags import with_flags
from stormroute.maps.service.model import Place, RoadService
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
    service = changed(
        service,
        depots=tuple(places.listed(service.depots or [Place("depots")], "Depot", service.source)),
        stores=tuple(places.listed(service.stores, "Store", service.source)),
    )
    trucks = fleet.groups(service, choices.vehicles)
    street_map, plane = plain.surveyed(path, choices)
    treatment = Treatment(service, street_map, choices, path)
    lightest = min(each.kind.load for each in trucks)
    builder = RoadBuilder(street_map, changed(choices, capacity=lightest), path, treatment)
    reach = plain.in_reach(builder, street_map, path)
    usual = max(trucks, key=lambda each: each.count or 0).kind
    costs = Costs(reach.kept, usual)
    roads = list(_treated(reach, treatment, costs))
    sided = {s.id for s, _ in roads if s.service and isinstance(s.service.passes, tuple)}
    points = plain.junctions(reach.kept)
    forbidden, connected = reach.forbidden_turns(sided, points if service.dislikes.u_turn else ())
    starts = {node: point for node, point in points.items() if node in connected}
    sites = places.sites(service, reach.kept, starts, plane)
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
    weather = timing.onsets(
        service.storm, scenario.streets, {n: rounded(p) for n, p in points.items()}
    )
    factors = {s.id: x for s, line in roads if (x := treatment.late_factor(line)) is not None}
    streets, priorities = timing.timed(
        service, scenario.streets, scenario.fleet, weather, costs.second, factors
    )
    scenario = replace(scenario, streets=streets, priorities=priorities, storm=weather.storm)
    plain.enforce_size(scenario, path)
    refuse_faults(scenario, service.source, faults)
    town = plain.Town(scenario, reach.kept, street_map, plane, reach.bans.used)
    return ServedTown(town, scenario, service, trucks, sites, costs)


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
