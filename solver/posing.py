"""From streets and a situation to the arrays that the methods work on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.evaluate import ROUNDING
from solver.kernels import Array
from solver.model import Fleet
from solver.plan import Routes, Shape
from solver.problem import RULES, TASK, Desk, Problem, new_desk
from solver.services import Services
from solver.situation import InfeasibleError, Pass, Situation

PLAN_CELLS = 4_000_000
"""Beyond this many cells, a plan has slots for a few times the least fleet, not one a street."""


@dataclass(frozen=True)
class Posed:
    problem: Problem
    shape: Shape
    current: Routes
    """The plan to start from, which need not serve every street."""
    ways: Sequence[Pass]
    """The street and the direction of each task."""
    base_cost: float
    """What serving the streets costs in any plan, which no route's value includes."""

    @property
    def streets(self) -> int:
        return len(self.ways) // 2

    def desk(self) -> Desk:
        return new_desk(self.problem, self.shape.width)

    def whole(self, slot: int, route: Sequence[int]) -> Array:
        """A slot's services, between its start and the depot."""
        depot = len(self.ways)
        start = depot + 1 + slot if slot < self.shape.underway else depot
        return np.array([start, *route, depot], np.int64)


class Answer(NamedTuple):
    """A method's best routes, which may break rules if it found none that keep them."""

    routes: Routes | None
    steps: int
    finished: bool
    lower_bound: float | None = None
    optimal: bool = False


def pose(services: Services, fleet: Fleet, situation: Situation) -> Posed:
    links = services.links
    streets, ways = services.select(situation.streets)
    vehicles = _vehicles(services, fleet, situation)
    tasks = np.concatenate([streets, vehicles], dtype=TASK)
    rules = _rules(services, fleet, tasks, len(streets))
    problem = Problem(links.cost, links.time, tasks, services.curves, rules)

    numbers = {way: task for task, way in enumerate(ways) if streets["allowed"][task]}
    planned = [*(vehicle.services for vehicle in situation.underway), *situation.parked]
    current = [[numbers[way] for way in route if way in numbers] for route in planned]
    shape = _shape(streets["demand"][::2], fleet, situation, current)
    base_cost = math.fsum(links.network.streets[name].service_cost for name in situation.streets)
    return Posed(problem, shape, current, ways, base_cost)


def _vehicles(services: Services, fleet: Fleet, situation: Situation) -> Array:
    """The depot, then the vehicles on the road."""
    links, underway = services.links, situation.underway
    network = links.network
    tasks = np.zeros(1 + len(underway), TASK)
    starts = [network.leaving(fleet.depot), *(network.after(each.last) for each in underway)]
    tasks["row"] = links.lend_rows(starts)
    tasks["column"] = links.columns[network.reaching(fleet.depot)]
    tasks["demand"][1:] = [vehicle.load for vehicle in underway]
    tasks["opens"] = [situation.earliest, *(max(v.ready, situation.earliest) for v in underway)]
    tasks["closes"] = math.inf if fleet.deadline is None else fleet.deadline
    tasks["pinned"][1:] = not fleet.waiting
    return tasks


def _rules(services: Services, fleet: Fleet, tasks: Array, depot: int) -> Array:
    streets, links = tasks[:depot], services.links
    curved = bool((streets["curve_to"] > 0).any())
    slopes = streets["early"] + streets["late"]
    total_time = services.total_time + float(streets["duration"].sum())
    horizon = total_time + float(np.abs(tasks["opens"]).max())
    if curved:
        horizon += float(np.abs(services.curves["time"]).max())
    timing = (math.fsum(slopes) + services.curve_slopes) * horizon + services.curve_heights
    fine = 4 * (1 + fleet.fixed_cost + services.total_cost + timing)

    table = np.zeros(1, RULES)
    rules = table[0]
    rules["depot"], rules["far"] = depot, links.network.far
    rules["capacity"], rules["fixed_cost"] = fleet.capacity, fleet.fixed_cost
    rules["nothing"] = 1e-7 * services.mean_cost
    rules["fine"] = rules["overload_fine"] = fine
    rules["overload_price"] = 1e3 * fine / max(fleet.capacity, ROUNDING)
    rules["overrun_price"] = 1e3 * fine / max(fleet.deadline or 0, ROUNDING)
    rules["timed"] = curved or slopes.any() or fleet.deadline is not None
    rules["curved"], rules["waiting"] = curved, fleet.waiting
    rules["symmetric"] = links.network.symmetric and tasks["row"].max() < len(links.columns)
    return table


def _shape(demands: Array, fleet: Fleet, situation: Situation, current: Routes) -> Shape:
    streets, underway = len(demands), len(situation.underway)
    fit = int(np.searchsorted(np.cumsum(np.sort(demands)), fleet.capacity + ROUNDING, "right"))
    # Twice what fits leaves room for the overloads that the methods pass through.
    width = max([1, min(streets, 2 * fit), *map(len, current)]) + 2
    least = math.ceil(math.fsum(demands) / max(fleet.capacity, ROUNDING))
    spare = min(streets, max(PLAN_CELLS // width, 4 * least + 16))
    if situation.spare is not None:
        spare = min(spare, situation.spare)
    if fleet.vehicles is not None:
        spare = min(spare, max(0, fleet.vehicles - len(current)))
    slots = len(current) + spare
    if slots * fit < streets:
        raise InfeasibleError(
            f"{streets} streets are left, but {slots} vehicles of capacity {fleet.capacity:g} can "
            f"serve at most {slots * fit}. Raise fleet.vehicles or fleet.capacity."
        )
    return Shape(slots, width, underway)
