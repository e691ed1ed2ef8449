"""The rules of a periodic plan: each street's days, and what builds up between its visits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from solver.periodic.model import Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
from stormroute.formats.error_text import shown
from stormroute.referee.claims import Claim, DayRoute
from stormroute.referee.driving import Step, Town, time_and_cost
from stormroute.referee.totals import Totals
from stormroute.referee.verdict import TOLERANCE, BrokenRuleError
from stormroute.scenario import PeriodicScenario


def check_periodic(scenario: PeriodicScenario, claim: Claim[DayRoute]) -> Totals:
    """Raises for the first rule that the routes break, or else counts what they come to."""
    horizon, town = scenario.horizon, Town(scenario)
    trips = {day: list(town.trace(routes)) for day, routes in _by_day(horizon, claim).items()}
    days_of: defaultdict[object, list[int]] = defaultdict(list)
    for day, own in trips.items():
        for step in chain.from_iterable(own):
            if step.leg.served:
                days_of[step.leg.street].append(day)
    for street in scenario.streets:
        if street.service:
            _check_days(street, street.service, horizon, days_of[street.id])

    costs = {"travel": 0.0, "service": 0.0}
    for day, own in trips.items():
        for trip in own:
            for step, cost in _priced(scenario, trip, day, days_of):
                costs["service" if step.leg.served else "travel"] += cost
            _check_trip(scenario.fleet, trip)
    return Totals(costs, max(map(len, trips.values())))


def _priced(
    scenario: PeriodicScenario, trip: Sequence[Step], day: int, days_of: dict[object, list[int]]
) -> Iterator[tuple[Step, float]]:
    """Each step with its cost, once it is held to its time and to the capacity."""
    load = 0.0
    for step in trip:
        if not isinstance(street := step.street, PeriodicStreet):
            raise step.breaks("refill", "refills, but a periodic plan has no refills")
        time, cost = time_and_cost(street, step.leg.served)
        if step.leg.served and (service := street.service):
            amount = _amount(service, scenario.horizon, days_of[street.id], day)
            time += amount * service.time_per_unit
            cost += amount * service.cost_per_unit
            load += amount
        step.check_duration(time)
        step.check_load(load, scenario.fleet.capacity)
        yield step, cost


def _by_day(horizon: Horizon, claim: Claim[DayRoute]) -> dict[int, list[tuple[int, DayRoute]]]:
    """For each working day in order, its routes with their positions in the result."""
    working = sorted(horizon.working_days or range(1, horizon.days + 1))
    routes: dict[int, list[tuple[int, DayRoute]]] = {day: [] for day in working}
    for number, route in enumerate(claim.routes):
        if route.day in routes:
            routes[route.day].append((number, route))
        elif route.legs:
            raise BrokenRuleError(
                "working_day",
                f"routes[{number}]: day is {shown(route.day)}, but the working days are "
                f"{shown(working)}.",
            )
    return routes


def _check_days(
    street: PeriodicStreet, service: PeriodicService, horizon: Horizon, days: list[int]
) -> None:
    """`days` are those of the street's visits, in order."""

    def broken(rule: str, why: str) -> BrokenRuleError:
        return BrokenRuleError(rule, f"{street.label} is served on days {shown(days)}, but {why}.")

    frequency = service.frequency or (len(service.combinations[0]) if service.combinations else 1)
    if len(days) != frequency:
        raise broken("frequency", f"its frequency is {frequency}")
    if len(set(days)) < len(days):
        raise broken("frequency", "may have only one visit a day")
    allowed = service.combinations or horizon.combinations
    if allowed is not None and days not in map(sorted, allowed):
        own = [each for each in allowed if len(each) == frequency]
        raise broken("combination", f"its combinations are {shown(own)}")
    round_again = [days[0] + horizon.days] if horizon.cyclic else []
    for earlier, later in pairwise(days + round_again):
        if service.min_spacing and later - earlier < service.min_spacing:
            raise broken("spacing", f"its min_spacing is {service.min_spacing}")
        if service.max_spacing and later - earlier > service.max_spacing:
            raise broken("spacing", f"its max_spacing is {service.max_spacing}")


def _amount(service: PeriodicService, horizon: Horizon, days: list[int], today: int) -> float:
    """What a visit finds: today's demand and, if it builds up, all since the last visit."""
    amount, day = 0.0, today
    while True:
        demand = service.demand[day - 1] if isinstance(service.demand, Sequence) else service.demand
        amount += demand * (horizon.growth[day - 1] if horizon.growth else 1)
        day = horizon.days if day == 1 and horizon.cyclic else day - 1
        if not horizon.builds_up or day == 0 or day in days:
            return amount


def _check_trip(fleet: PeriodicFleet, trip: Sequence[Step]) -> None:
    for before, step in pairwise(trip):
        if step.waits_after(before):
            raise step.forbidden_wait(before, "a periodic trip has no waits")
    last = trip[-1]
    if last.leg.target != fleet.depot:
        raise last.not_home()
    if fleet.deadline is not None and last.leg.end > fleet.deadline + TOLERANCE:
        raise last.too_late()
