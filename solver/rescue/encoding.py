"""From a situation to one category's arrays, and from its plan back to visits."""

import math
from collections.abc import Sequence

import numpy as np

from solver.jit.kernels import Array
from solver.rescue.model import UNLOAD, Need, Position, Unit, Visit
from solver.rescue.problem import DEPOT, NEED, PENALTIES, UNIT, Plan, Problem, new_plan
from solver.rescue.routes import retime
from solver.rescue.travel import Travel


class Encoded:
    def __init__(
        self,
        needs: Sequence[Need],
        units: Sequence[tuple[Unit, Position]],
        travel: Travel,
        meter: Array,
    ) -> None:
        self.needs = needs
        self._planned = [position.planned for _, position in units]
        self.longest_delay = max(position.longest_delay for _, position in units)
        places = travel.places
        depot = (0, 0, 0, 0, 0.0, 0.0, math.inf, math.inf, 0.0, 0.0)
        rows = [
            (places[node], people, 0, 0, priority, release, deadline, deadline, stay, 0.0)
            for _, _, node, people, priority, release, deadline, stay, _ in needs
        ]
        starts = [(places[p.node], p.aboard, u.capacity, p.ready, u.slowness) for u, p in units]
        self.problem = Problem(
            travel.times,
            np.array([depot, *rows], NEED),
            np.array(starts, UNIT),
            np.zeros(1, PENALTIES),
            meter,
        )
        smallest = min(unit.capacity for unit, _ in units)
        self.visits = len(needs) + sum(need.people for need in needs) // smallest
        """No more than these are needed, if each empties a request or fills a unit."""
        self.width = max(map(len, self._planned)) + 3 * self.visits + 8

    def queue(self, *keys: Array) -> Array:
        """The needs in order of the keys, and then of their calls."""
        return 1 + np.lexsort([key[1:] for key in reversed(keys)]).astype(np.int64)

    def start(self, *, keep: bool) -> Plan:
        """A plan with no stops, or with the current ones. Whoever it leaves out is pending."""
        plan = new_plan(len(self._planned), self.width)
        pending = self.problem.needs["people"].tolist()
        numbers: dict[str | None, int] = {None: DEPOT}
        numbers |= {need.request: number for number, need in enumerate(self.needs, 1)}
        for unit, planned in enumerate(self._planned):
            visits = planned if keep else ()
            size = plan.routes["size"][unit] = 1 + len(visits)
            plan.stops["need"][unit, 1:size] = [numbers[visit.request] for visit in visits]
            plan.stops["people"][unit, 1:size] = [visit.people for visit in visits]
            for request, people in visits:
                pending[numbers[request]] -= people
            retime(self.problem, plan, unit)
        self.problem.needs["pending"] = pending
        return plan

    def routes(self, plan: Plan) -> list[list[Visit]]:
        routes = []
        for stops, size in zip(plan.stops, plan.routes["size"].tolist(), strict=True):
            rows = zip(
                stops["need"][1:size].tolist(), stops["people"][1:size].tolist(), strict=True
            )
            route = [
                UNLOAD if need == DEPOT else Visit(self.needs[need - 1].request, people)
                for need, people in rows
            ]
            while route and route[-1] == UNLOAD:
                route.pop()
            routes.append(route)
        return routes
