"""The metrics of gritting."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import get_args

from agents.addresses import type_of
from decision_center.gritting.operation import Gritting
from decision_center.gritting.punctuality import Timeliness
from decision_center.gritting.status import Status, VehicleState
from decision_center.gritting.tally import Tally, all_passes, all_usage
from stormroute.kinds.gritting import summary_metrics, weather_metrics
from stormroute.outputs.metrics import center
from stormroute.outputs.metrics.series import Series, counter, gauge, grid, or_nan
from stormroute.scenario import Scenario


def read(operation: Gritting, now: float, scenario: Scenario) -> Iterator[Series]:
    status, seconds_per_unit = operation.status(now), scenario.seconds_per_unit
    yield center.cost(status.costs.parts())
    yield from _fleet(status)
    yield _depots(status, summary_metrics.depots(scenario))
    yield from _streets(status.tally)
    yield _rounds(status)
    yield from summary_metrics.units(scenario)
    yield from summary_metrics.read(scenario, status)
    salt = all_usage(status.tally.types.values()).salt
    yield gauge("spread", "Salt spread, in the scenario's unit.", salt)
    out = or_nan(status.first_out, seconds_per_unit)
    yield gauge("first_out_seconds", "When the first vehicle left, or is to leave.", out)
    yield gauge("streets_closed", "Streets that are closed now.", status.closed)
    yield counter("refills", "Refills finished.", all_usage(status.tally.types.values()).refills)
    incidents = {"breakdown": status.breakdowns, "closure": status.closures}
    yield counter("incidents", "Incidents reported.", incidents, by="kind")
    if status.front:
        position, speed = status.front
        yield gauge("front_position", "Map units along the storm's heading.", position)
        yield gauge("front_speed", "Map units per simulated second.", speed / seconds_per_unit)
    if status.outlook:
        yield from weather_metrics.read(scenario, status, status.outlook)
    if status.tally.measured:
        metres = all_usage(status.tally.types.values()).metres
        yield counter("distance_meters", "Driven on streets that have a length.", metres)
    if any(status.tally.types):
        yield from _types(status, seconds_per_unit)
    if any(status.tally.priorities):
        yield from _priorities(status.tally, seconds_per_unit)


def _fleet(status: Status) -> Iterator[Series]:
    fleet = status.vehicles
    loads = {
        state: [vehicle.load for vehicle in fleet.values() if vehicle.state == state]
        for state in get_args(VehicleState)
    }
    capacities = {name: status.fleets[type_of(name)].capacity for name in fleet}
    yield center.vehicles({state: len(each) for state, each in loads.items()})
    yield gauge(
        "fleet_load",
        "Salt on board, in the scenario's unit.",
        {state: sum(each) for state, each in loads.items()},
        by="state",
    )
    yield gauge(
        "vehicle_load_ratio",
        "Salt on board, as a share of the capacity.",
        {name: vehicle.load / (capacities[name] or 1) for name, vehicle in fleet.items()},
        by="vehicle",
    )
    yield gauge("vehicle_capacity", "The salt that it holds when full.", capacities, by="vehicle")


def _depots(status: Status, depots: Mapping[str, str]) -> Series:
    own: dict[str, list[str]] = {depot: [] for depot in depots.values()}
    for name, vehicle in status.vehicles.items():
        own[depots[type_of(name)]].append(vehicle.state)
    states = {depot: _each(VehicleState, found) for depot, found in own.items()}
    return grid("depot_vehicles", "Vehicles that have a route.", states, by="depot", then="state")


def _rounds(status: Status) -> Series:
    called, town = status.tally.streets, status.town
    needed = Counter(due.round for s in town.streets if s.id in called for due in town.passes(s))
    made = Counter(
        charge.round
        for vehicle, legs in status.legs.items()
        for leg, charge in zip(legs, status.charges[vehicle], strict=True)
        if leg.served and leg.street in called
    )
    rounds = range(max([1, *(each.rounds for each in town.priorities)]))
    counts = {str(k + 1): {"needed": needed[k], "made": made[k]} for k in rounds}
    return grid("round_passes", "The passes of each round.", counts, by="round", then="state")


def _streets(tally: Tally) -> Iterator[Series]:
    streets = tally.streets.values()
    passes = all_passes(streets)
    waiting = [street for street in streets if not (street.done or street.given_up)]
    # Not counters: a report can move the window of a street that has been served.
    yield gauge(
        "streets_served",
        "Streets served, against their windows as now known.",
        _each(Timeliness, (street.timeliness for street in streets if street.done)),
        by="timing",
    )
    yield gauge("streets_remaining", "Streets still to serve.", len(waiting))
    lost = sum(bool(street.given_up) for street in streets)
    yield gauge("streets_unserved", "Streets given up after incidents.", lost)
    partly = sum(bool(street.made) and not street.done for street in streets)
    yield gauge("streets_partly_served", "Streets with some of their passes, but not all.", partly)
    yield gauge(
        "passes_served",
        "Passes made, against their windows as now known.",
        _each(Timeliness, passes.timings.elements()),
        by="timing",
    )
    yield gauge("passes_remaining", "Passes still to make.", passes.remaining)
    yield gauge("passes_unserved", "Passes given up after incidents.", passes.given_up)


def _types(status: Status, seconds_per_unit: float) -> Iterator[Series]:
    types = status.tally.types
    own = {
        type_id: [each for name, each in status.vehicles.items() if type_of(name) == type_id]
        for type_id in types
    }
    states = {key: _each(VehicleState, (each.state for each in own[key])) for key in types}
    yield grid("type_vehicles", "Vehicles that have a route.", states, by="type", then="state")
    loads = {key: sum(each.load for each in own[key]) for key in types}
    yield gauge("type_load", "Salt on board, in the scenario's unit.", loads, by="type")
    costs = {key: usage.cost for key, usage in types.items()}
    yield gauge("type_cost", "The cost so far. The types add up to the whole.", costs, by="type")
    passes = {key: usage.passes for key, usage in types.items()}
    yield counter("type_passes", "Passes made.", passes, by="type")
    out = {key: usage.time * seconds_per_unit for key, usage in types.items()}
    yield counter("type_out_seconds", "Simulated time since leaving the depot.", out, by="type")
    if status.tally.measured:
        metres = {key: usage.metres for key, usage in types.items()}
        about = "Driven on streets that have a length."
        yield counter("type_distance_meters", about, metres, by="type")


def _priorities(tally: Tally, seconds_per_unit: float) -> Iterator[Series]:
    # No id is empty, so that label is free for the streets that have no priority.
    ranks = {rank or "": passes for rank, passes in tally.priorities.items()}
    yield grid(
        "priority_passes_served",
        "Passes made, against their windows as now known.",
        {rank: _each(Timeliness, passes.timings.elements()) for rank, passes in ranks.items()},
        by="priority",
        then="timing",
    )
    left = {rank: passes.remaining for rank, passes in ranks.items()}
    yield gauge("priority_passes_remaining", "Passes still to make.", left, by="priority")
    lost = {rank: passes.given_up for rank, passes in ranks.items()}
    yield gauge("priority_passes_unserved", "Passes given up after incidents.", lost, by="priority")
    worst = {rank: passes.worst_lateness * seconds_per_unit for rank, passes in ranks.items()}
    about = "The most simulated time by which a pass was late."
    yield gauge("priority_worst_lateness_seconds", about, worst, by="priority")


def _each(choices: object, found: Iterable[str]) -> dict[str, int]:
    """How often each value of a `Literal` was found, even if never."""
    counts = Counter(found)
    return {choice: counts[choice] for choice in get_args(choices)}
