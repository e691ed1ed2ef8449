"""The way in to the rescue planners."""

from collections import defaultdict
from collections.abc import Sequence

from solver.budget import Budget, Stopwatch
from solver.jit import sharing
from solver.jit.meter import new_meter, supervise
from solver.model import Street
from solver.rescue.encoding import Encoded
from solver.rescue.model import Need, Position, RescueFleet, Situation, Solution, Unit, Visit
from solver.rescue.paper import PLANNERS
from solver.rescue.problem import Plan
from solver.rescue.search import search
from solver.rescue.travel import Travel

# Turning a need into arrays and back, which is not compiled.
_STEPS_PER_NEED = 2_000


class Dispatcher:
    """Plans by one method for one fleet. `travel` must know each node that it is asked about."""

    def __init__(self, method: str, fleet: RescueFleet, travel: Travel) -> None:
        self._method, self._units, self._travel = method, fleet.units, travel

    def plan(self, situation: Situation, budget: Budget) -> Solution:
        watch, meter = Stopwatch(budget), new_meter()
        meter["steps"] = _STEPS_PER_NEED * len(situation.needs)
        needs: dict[str, list[Need]] = defaultdict(list)
        for need in situation.needs:
            needs[need.category].append(need)
        fleets = [[n for n, u in enumerate(self._units) if u.category == name] for name in needs]
        categories = [
            Encoded(
                its,
                [(self._units[n], situation.positions[n]) for n in members],
                self._travel,
                meter,
            )
            for its, members in zip(needs.values(), fleets, strict=True)
        ]
        plans: list[Plan] | None
        if self._method in PLANNERS:
            plans = supervise(watch, meter, lambda: PLANNERS[self._method](categories))
            if meter["steps"][0] > meter["limit"][0]:
                plans = None  # They were cut short, and leave people out.
        else:
            # Only at the start is every unit free at time 0.
            afresh = not any(position.ready for position in situation.positions)
            plans = search(categories, watch, afresh)
        steps = int(meter["steps"][0])
        if plans is None:
            return Solution((), steps, watch.seconds, finished=False)
        routes: list[Sequence[Visit]] = [() for _ in self._units]
        for encoded, plan, members in zip(categories, plans, fleets, strict=True):
            for number, route in zip(members, encoded.routes(plan), strict=True):
                routes[number] = route
        return Solution(routes, steps, watch.seconds, finished=not watch.cancelled)


def warm_up(method: str) -> None:
    """Compile or load a method's kernels, so that no plan is timed with that."""
    sharing.warm_up(_dispatch_tiny, method)


def _dispatch_tiny(method: str) -> None:
    travel = Travel([Street("loop", "a", "a", 1.0)], "a")
    dispatcher = Dispatcher(method, RescueFleet("a", (Unit("unit", "any", 1),)), travel)
    # The second deadline cannot be met, which brings in `edf`.
    needs = [Need(name, "any", "a", 1, 1.0, 0.0, 0.0, 1.0) for name in "12"]
    dispatcher.plan(Situation(needs, [Position("a", 1.0)]), Budget(effort=0.001))
