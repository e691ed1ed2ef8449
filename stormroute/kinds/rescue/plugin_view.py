"""A plug-in says who collects whom, and in which order. The times and the checks are ours."""

from collections import Counter
from collections.abc import Sequence
from numbers import Integral
from typing import Any, NamedTuple

from solver.budget import Budget
from solver.rescue.model import UNLOAD, Need, RescueFleet, Situation, Solution, Visit
from solver.rescue.travel import Travel
from stormroute.kinds.plugin_calls import BadPlanError, Problem, ask, calling_plug_in


class Unit(NamedTuple):
    """A rescue unit, at the end of its frozen stops."""

    id: str
    category: str
    capacity: int
    slowness: float
    node: str
    ready: float
    aboard: int
    planned: tuple[Visit, ...]


class RescueProblem(Problem):
    """Good until `plan` returns."""

    def __init__(
        self, situation: Situation, fleet: RescueFleet, travel: Travel, budget: Budget
    ) -> None:
        super().__init__(budget)
        self._travel = travel
        self.depot = fleet.depot
        self.needs = {need.request: need for need in situation.needs}
        self.units = tuple(
            Unit(u.id, u.category, u.capacity, u.slowness, p.node, p.ready, p.aboard, (*p.planned,))
            for u, p in zip(fleet.units, situation.positions, strict=True)
        )

    def time(self, origin: str, target: str) -> float:
        """Between the nodes of the depot, units and needs, for a unit whose slowness is 1."""
        return self._travel.between(origin, target)


class CheckedRescue(NamedTuple):
    plug_in: Any
    who: str
    fleet: RescueFleet
    travel: Travel

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        problem = RescueProblem(situation, self.fleet, self.travel, budget)
        # Copies, since a planner may well cross off what it has placed.
        needs, units = dict(problem.needs), problem.units
        with calling_plug_in(self.who):
            routes, steps, seconds = ask(self.plug_in, problem)
            return Solution(_checked(routes, units, needs), steps, seconds, finished=True)


def _checked(
    routes: Sequence[Sequence[Any]], units: Sequence[Unit], needs: dict[str, Need]
) -> list[list[Visit]]:
    if len(routes) != len(units):
        raise BadPlanError(f"it has {len(routes)} routes, but there are {len(units)} units")
    plan = [_route(route, unit, needs) for route, unit in zip(routes, units, strict=True)]
    taken: Counter[str | None] = Counter()
    for route in plan:
        for name, people in route:
            taken[name] += people
    for name, need in needs.items():
        if taken[name] != need.people:
            raise BadPlanError(
                f'it collects {taken[name]} people of request "{name}", but {need.people} wait'
            )
    return plan


def _route(stops: Sequence[Any], unit: Unit, needs: dict[str, Need]) -> list[Visit]:
    """Without the unloadings that change nothing."""
    route, aboard, who = [], unit.aboard, f'unit "{unit.id}"'
    for stop in stops:
        if not (isinstance(stop, tuple) and len(stop) == len(UNLOAD)):
            raise BadPlanError(f"{who} has the stop {stop!r:.80}, which is not a Visit")
        if stop == UNLOAD:
            route += [UNLOAD] if aboard else []
            aboard = 0
            continue
        name, people = stop
        if not isinstance(name, str) or name not in needs:
            raise BadPlanError(f"{who} visits {name!r:.60}, which is not one of the needs")
        if not isinstance(people, Integral) or int(people) < 1:
            raise BadPlanError(f"{who} takes {people!r:.60} people, not a whole number from 1")
        if (category := needs[name].category) != unit.category:
            raise BadPlanError(f'{who} is a {unit.category}, but "{name}" needs a {category}')
        if (aboard := aboard + int(people)) > unit.capacity:
            raise BadPlanError(f'{who} has {aboard} aboard at "{name}", but holds {unit.capacity}')
        route.append(Visit(needs[name].request, int(people)))
    return route[:-1] if route[-1:] == [UNLOAD] else route
