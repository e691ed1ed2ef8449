"""From streets and a situation to the arrays that the methods work on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.plan import Routes, Shape
from solver.gritting.encode.problem import RULES, TASK, Problem, Workspace, new_workspace
from solver.gritting.encode.services import Services
from solver.gritting.situation import Situation
from solver.jit.kernels import Array
from solver.model import REFILL, ROUNDING, Fleet, InfeasibleError, Pass
from solver.roads.landmarks import Landmarks
from solver.roads.links import Links
from solver.roads.network import Network

PLAN_CELLS = 4_000_000
"""Beyond this many cells, a plan has slots for a few times the least fleet, not one a street."""


@dataclass(frozen=True)
class Encoded:
    """A situation as arrays, with what it takes to turn tasks back into streets."""

    problem: Problem
    shape: Shape
    current: Routes
    """The plan to start from, which need not serve every street."""
    ways: Sequence[Pass]
    """The street and the direction of each task."""
    base_cost: float
    """What serving the streets costs in any plan, which no route's value includes."""
    refills: Sequence[str]
    """The junctions where a vehicle can refill."""
    ends: Array
    """Two rows, by task: the vertex where it ends, and the one where it starts."""
    landmarks: Landmarks | None
    """For a large problem. Its tables of links are then empty, unless a method needs them."""

    @property
    def large(self) -> bool:
        return self.landmarks is not None

    @property
    def streets(self) -> int:
        return len(self.ways) // 2

    @property
    def first_refill(self) -> int:
        return int(self.problem.rules[0]["first_refill"])

    def way(self, task: int) -> Pass:
        if task < len(self.ways):
            return self.ways[task]
        return Pass(REFILL, self.refills[(task - self.first_refill) // 2])

    def served(self, route: Sequence[int]) -> list[int]:
        """The streets that a route serves, by number."""
        depot = len(self.ways)
        return [task >> 1 for task in route if task < depot]

    def missing(self, routes: Routes) -> list[int]:
        served = {street for route in routes for street in self.served(route)}
        return [street for street in range(self.streets) if street not in served]

    def workspace(self) -> Workspace:
        return new_workspace(self.problem, self.shape.width)

    def whole(self, slot: int, route: Sequence[int]) -> Array:
        """A slot's services, between its start and the depot."""
        depot = len(self.ways)
        start = depot + 1 + slot if slot < self.shape.underway else depot
        return np.array([start, *route, depot], np.int64)

    def along(self, wholes: Sequence[Array]) -> tuple[Problem, Sequence[Array]]:
        """A problem that has the links of these whole routes, and the routes in its numbering.

        With no tables, each stop becomes a task of its own, whose row holds its one link onward.
        A route then starts as a vehicle on the road does, and its price lacks the fixed cost.
        """
        if self.problem.cost.size or not wholes:
            return self.problem, wholes
        assert self.landmarks is not None
        stops, depot = np.concatenate(wholes), len(self.ways)
        onward = self.landmarks.between(self.ends[0, stops], self.ends[1, np.roll(stops, -1)])
        order = np.argsort(np.append(stops, depot), kind="stable")
        tasks, rules = self.problem.tasks[np.append(stops, depot)[order]], self.problem.rules.copy()
        tasks["row"], tasks["column"] = np.minimum(order, len(stops) - 1), 0
        numbers = np.argsort(order)
        rules["depot"] = numbers[-1]
        rules["first_refill"] = 1 + (stops < self.first_refill).sum()
        cost, time = (each.reshape(-1, 1) for each in onward)
        cuts = np.cumsum([len(whole) for whole in wholes])
        return Problem(cost, time, tasks, self.problem.curves, rules), np.split(numbers, cuts)[:-1]


class Answer(NamedTuple):
    """A method's best routes, which may break rules if it found none that keep them."""

    routes: Routes | None
    steps: int
    finished: bool
    lower_bound: float | None = None
    optimal: bool = False


def encode(
    services: Services,
    fleet: Fleet,
    situation: Situation,
    links: Links | None,
    landmarks: Landmarks | None,
) -> Encoded:
    """Number the streets, vehicles and refills of a situation, and size the plans for it."""
    network = services.network
    streets, ways = services.select(situation.streets)
    vehicles, refills = _vehicles(network, fleet, situation), _refills(network, fleet)
    tasks = np.concatenate([streets, vehicles, refills], dtype=TASK)
    first_refill = len(tasks) - len(refills)
    rules = _rules(services, fleet, tasks, len(streets))
    rules["first_refill"] = first_refill
    ends = np.array([tasks["row"], tasks["column"]], np.int64)
    cost = time = np.zeros((0, 0))
    if links:
        tasks["row"] = links.lend_rows(ends[0].tolist())
        tasks["column"] = [links.columns[vertex] for vertex in ends[1].tolist()]
        rules["symmetric"] = network.symmetric and tasks["row"].max() < len(links.columns)
        cost, time = links.cost, links.time
    problem = Problem(cost, time, tasks, services.curves, rules)

    nodes = fleet.refill.nodes if fleet.refill else ()
    numbers = {way: task for task, way in enumerate(ways) if streets["allowed"][task]}
    numbers |= {Pass(REFILL, node): first_refill + 2 * index for index, node in enumerate(nodes)}
    planned = [*(vehicle.services for vehicle in situation.underway), *situation.parked]
    current = [[numbers[way] for way in route if way in numbers] for route in planned]
    shape = _shape(streets["demand"][::2], fleet, situation, current)
    base_cost = math.fsum(network.streets[name].service_cost for name in situation.streets)
    return Encoded(problem, shape, current, ways, base_cost, nodes, ends, landmarks)


def _vehicles(network: Network, fleet: Fleet, situation: Situation) -> Array:
    """The depot, then the vehicles on the road, then a blank if their number is odd."""
    count = 1 + len(situation.underway)
    tasks = np.zeros(count + count % 2, TASK)
    tasks["row"], tasks["column"] = network.leaving(fleet.depot), network.reaching(fleet.depot)
    tasks["opens"] = situation.earliest
    tasks["closes"] = math.inf if fleet.deadline is None else fleet.deadline
    for task, vehicle in zip(tasks[1:], situation.underway, strict=False):
        task["row"] = network.after(vehicle.last)
        task["demand"], task["opens"] = vehicle.load, max(vehicle.ready, situation.earliest)
        task["pinned"] = not fleet.waiting and vehicle.last.street != REFILL
        if vehicle.last == Pass(REFILL, fleet.depot):  # It is home, so staying is never late.
            task["closes"] = max(task["closes"], task["opens"])
    return tasks


def _refills(network: Network, fleet: Fleet) -> Array:
    nodes = fleet.refill.nodes if fleet.refill else ()
    tasks = np.zeros(len(nodes), TASK)
    tasks["row"] = [network.leaving(node) for node in nodes]
    tasks["column"] = [network.reaching(node) for node in nodes]
    tasks["duration"], tasks["allowed"] = fleet.refill.time if fleet.refill else 0, True
    return tasks.repeat(2)


def _rules(services: Services, fleet: Fleet, tasks: Array, depot: int) -> Array:
    """The fleet's limits, with penalties so high that no plan gains by breaking one."""
    streets = tasks[:depot]
    curved = bool((streets["curve_to"] > 0).any())
    slopes = streets["early"] + streets["late"]
    total_time = services.total_time + math.fsum(tasks["duration"])
    horizon = total_time + float(np.abs(tasks["opens"]).max())
    if curved:
        horizon += float(np.abs(services.curves["time"]).max())
    timing = (math.fsum(slopes) + services.curve_slopes) * horizon + services.curve_heights
    penalty = 4 * (1 + fleet.fixed_cost + services.total_cost + timing)

    table = np.zeros(1, RULES)
    rules = table[0]
    rules["depot"], rules["unreachable"] = depot, services.network.unreachable
    rules["refills"] = refills = bool(fleet.refill and fleet.refill.nodes)
    rules["capacity"], rules["trip_capacity"] = (
        math.inf if refills else fleet.capacity,
        fleet.capacity,
    )
    rules["fixed_cost"] = fleet.fixed_cost
    rules["min_gain"] = 1e-7 * services.mean_cost
    rules["penalty"] = rules["overload_base"] = penalty
    rules["overload_price"] = 1e3 * penalty / max(fleet.capacity, ROUNDING)
    rules["overrun_price"] = 1e3 * penalty / max(fleet.deadline or 0, ROUNDING)
    rules["timed"] = curved or refills or slopes.any() or fleet.deadline is not None
    rules["curved"], rules["waiting"] = curved, fleet.waiting
    return table


def _shape(demands: Array, fleet: Fleet, situation: Situation, current: Routes) -> Shape:
    streets, underway = len(demands), len(situation.underway)
    fit = int(np.searchsorted(np.cumsum(np.sort(demands)), fleet.capacity + ROUNDING, "right"))
    # Twice what fits leaves room for the overloads that the methods pass through.
    width = max([1, min(streets, 2 * fit), *map(len, current)]) + 2
    if fleet.refill and fleet.refill.nodes:
        fit, width = streets, 2 * streets + sum(map(len, current)) + 4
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
