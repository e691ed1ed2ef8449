"""A limited fleet and incidents for a generated town. Each is drawn apart from the others."""

import math
from random import Random

from msgspec.structs import replace

from agents.addresses import vehicle_id
from solver.model import Refill
from stormroute.formats import limits
from stormroute.kinds.checks import check_range
from stormroute.scenario import Incident, Scenario

_REFILL_SECONDS = 600
_PERMANENT_SHARE = 0.25  # Of closures.
_BEGINS = (0.05, 0.75)  # When an incident begins, as shares of the storm's crossing.
_LASTS = (0.1, 0.4)  # How long a closure lasts, likewise.


def with_fleet(
    town: Scenario, seed: int, vehicles: int | None, nodes: int | None, time: float | None
) -> Scenario:
    if vehicles is None and nodes is None and time is None:
        return town
    check_range("vehicles", vehicles, 1, limits.VEHICLES.most)
    check_range("refill_nodes", nodes, 1, len(town.nodes))
    check_range("refill_time", time, 0, 1_000_000)
    depot = town.fleet.depot
    others = [node.id for node in town.nodes if node.id != depot]
    Random(f"refills {seed}").shuffle(others)
    time = round(_REFILL_SECONDS / town.seconds_per_unit, 2) if time is None else time
    refill = Refill((depot, *others)[: nodes or 1], float(time))
    return replace(town, fleet=replace(town.fleet, vehicles=vehicles, refill=refill))


def with_incidents(
    town: Scenario, seed: int, breakdowns: int, closures: int, crossing: float
) -> Scenario:
    """`crossing` is how long the front is first forecast to take over the town, or the night."""
    fleet = town.fleet
    demand = sum(street.service.demand for street in town.streets if street.service)
    likely_out = fleet.vehicles or math.ceil(demand / fleet.capacity)
    most = limits.INCIDENTS.most // 2
    check_range("breakdowns", breakdowns, 0, min(likely_out, most))
    check_range("closures", closures, 0, min(len(town.streets), most))

    def share(random: Random, bounds: tuple[float, float]) -> float:
        return float(round(crossing * random.uniform(*bounds)))

    random = Random(f"breakdowns {seed}")
    incidents = [
        Incident("breakdown", share(random, _BEGINS), vehicle=vehicle_id(number))
        for number in random.sample(range(1, likely_out + 1), likely_out)[:breakdowns]
    ]
    random = Random(f"closures {seed}")
    for street in random.sample(town.streets, len(town.streets))[:closures]:
        time, lasts = share(random, _BEGINS), share(random, _LASTS)
        until = None if random.random() < _PERMANENT_SHARE else time + lasts
        incidents.append(Incident("closure", time, street=street.id, until=until))
    return replace(town, incidents=tuple(sorted(incidents, key=lambda incident: incident.time)))
