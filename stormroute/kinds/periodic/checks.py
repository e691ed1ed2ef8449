"""Whether a periodic scenario makes sense."""

import math
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from solver.model import Fleet, Service, Street
from solver.periodic.model import Days, Horizon, PeriodicService
from solver.periodic.schedules import ALLOWANCE, MOST_COMBINATIONS, amounts, combinations
from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.kinds.checks import not_negative, positive
from stormroute.kinds.obstacles import obstacles
from stormroute.kinds.turn_checks import turn_faults
from stormroute.scenario import PeriodicScenario, Scenario

# A combination is kept as the bits of one number.
_DAYS = limits.Limit(62, "days in horizon.days")
_CHOICES = limits.Limit(5_000_000, "combinations of all the streets, times the working days")


def faults(scenario: PeriodicScenario) -> Iterator[str]:
    # Each step relies on those before it having found nothing.
    fleet, horizon = scenario.fleet, scenario.horizon
    yield from positive(
        {f"fleet.{key}": getattr(fleet, key) for key in ("capacity", "vehicles", "deadline")}
    )
    yield from _horizon(horizon)
    choices = 0
    for street in scenario.streets:
        if (service := street.service) is not None:
            yield from (f"{street.label}: {fault}" for fault in _service(service, horizon))
            allowed = combinations(service, horizon)
            choices += len(allowed) * len(horizon.open_days)
            yield from _CHOICES.faults(choices)
            for fault in _schedule(service, horizon, allowed, fleet.capacity):
                yield f"{street.label} {fault}"
    roads = _as_one_day(scenario)
    yield from turn_faults(roads)
    yield from obstacles(roads)


def _horizon(horizon: Horizon) -> Iterator[str]:
    yield from positive({"horizon.days": horizon.days})
    yield from _DAYS.faults(horizon.days)
    if horizon.working_days is not None:
        every = tuple(range(1, horizon.days + 1))
        among = f"from 1 to {horizon.days}"
        yield from _days("horizon.working_days", horizon.working_days, every, among)
    yield from _listed("horizon.combinations", horizon.combinations, horizon)
    if horizon.growth is not None:
        yield from _daily("horizon.growth", horizon.growth, horizon)


def _days(key: str, days: Days, allowed: Days, among: str) -> Iterator[str]:
    if not days:
        yield f"{key} is empty. List at least one day."
    for index, day in enumerate(days):
        if day not in allowed:
            yield f"{key} has day {day}, which is not {among}."
        if day in days[:index]:
            yield f"{key} has day {day} twice."


def _listed(key: str, listed: Sequence[Days] | None, horizon: Horizon) -> Iterator[str]:
    if listed is None:
        return
    if not 0 < len(listed) <= MOST_COMBINATIONS:
        yield f"{key} lists {len(listed):,}, but must list from 1 to {MOST_COMBINATIONS:,}."
    working = horizon.open_days
    among = f"among the working days, {shown(working)}"
    for index, days in enumerate(listed):
        yield from _days(f"{key}[{index}]", days, working, among)


def _daily(key: str, values: Sequence[float], horizon: Horizon) -> Iterator[str]:
    if not horizon.builds_up:
        yield f"{key} varies by day, but each visit is the same unless horizon.builds_up is true."
    if len(values) != horizon.days:
        yield f"{key} has {len(values)} values, but needs one for each of {horizon.days} days."
    yield from not_negative({f"{key}[{index}]": value for index, value in enumerate(values)})


def _service(service: PeriodicService, horizon: Horizon) -> Iterator[str]:
    counts = ("frequency", "min_spacing", "max_spacing")
    yield from positive({f"service.{key}": getattr(service, key) for key in counts})
    sizes = ("demand", "time", "cost", "time_per_unit", "cost_per_unit")
    yield from not_negative({f"service.{key}": getattr(service, key) for key in sizes})
    if isinstance(service.demand, tuple | list):
        yield from _daily("service.demand", service.demand, horizon)
    yield from _listed("service.combinations", service.combinations, horizon)
    for index, days in enumerate(service.combinations or ()):
        if len(days) != service.visits:
            yield (
                f"service.combinations[{index}] is {shown(days)}, but each must have as many days "
                f"as the frequency, {service.visits}."
            )


def _schedule(
    service: PeriodicService, horizon: Horizon, allowed: Sequence[Days], capacity: float
) -> Iterator[str]:
    if not allowed:
        why = _why(service, horizon)
        yield f"has frequency {service.visits}, which no combination allows: {why}."
    if len(allowed) > MOST_COMBINATIONS:
        yield (
            f"has more than {MOST_COMBINATIONS:,} combinations of days, which is stormroute's "
            "limit. Narrow its min_spacing and max_spacing, or list its combinations."
        )
    least, days = min((max(amounts(service, horizon, days)), days) for days in allowed)
    if least > capacity * ALLOWANCE:
        need = f"needs {shown(least)} at each visit"
        advice = "Raise fleet.capacity or split the street."
        if horizon.builds_up:
            need = f"builds up {shown(least)} even on its best days, {shown(days)}"
            advice = "Serve it more often, raise fleet.capacity or split the street."
        yield f"{need}, but a vehicle holds {shown(capacity)}. {advice}"


def _why(service: PeriodicService, horizon: Horizon) -> str:
    if service.visits > len(horizon.open_days):
        return f"the working days are {shown(horizon.open_days)}, with one visit a day at most"
    if not combinations(replace(service, min_spacing=None, max_spacing=None), horizon):
        return "horizon.combinations has none of that length"
    spacings = {key: getattr(service, key) for key in ("min_spacing", "max_spacing")}
    kept = " and ".join(f"{key} {days}" for key, days in spacings.items() if days)
    return f"none keeps {kept}" + f", round a cycle of {horizon.days} days" * horizon.cyclic


def _as_one_day(scenario: PeriodicScenario) -> Scenario:
    """The same roads with nothing to carry, for the checks that gritting has too."""
    streets = tuple(
        Street(
            street.id,
            street.origin,
            street.target,
            street.time,
            two_way=street.two_way,
            name=street.name,
            service=Service(time=street.service.time) if street.service else None,
        )
        for street in scenario.streets
    )
    fleet = Fleet(scenario.fleet.depot, math.inf, deadline=scenario.fleet.deadline)
    turns = scenario.forbidden_turns
    return Scenario(nodes=scenario.nodes, streets=streets, fleet=fleet, forbidden_turns=turns)
