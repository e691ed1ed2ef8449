"""A situation as the arrays that the methods work on, and their answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.junctions import Junctions
from solver.gritting.encode.plan import Routes, Shape
from solver.gritting.encode.problem import Problem, Workspace, new_workspace
from solver.gritting.town import Due
from solver.jit.kernels import Array
from solver.model import REFILL, Pass
from solver.roads.landmarks import Landmarks
from solver.roads.network import Network


@dataclass(frozen=True)
class Encoded:
    """A situation as arrays, with what it takes to turn tasks back into streets.

    The methods call the unit of work a *street*, but it is one pass, and a street may need several.
    With several types of vehicle, `problem` is a `MixedProblem`, and each type has a view.
    """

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
    network: Network
    dues: Sequence[Due]
    """The side and the round of each pass."""
    kinds: Sequence[int]
    """The type of each slot, by number."""
    type_ids: Sequence[str]
    by_type: Sequence["Encoded"] = ()
    """The views, if there are several."""
    junctions: Junctions = Junctions()  # noqa: RUF009
    """Only for a search that is steered towards territories."""

    @property
    def views(self) -> Sequence["Encoded"]:
        """For each type, the problem as if every vehicle were of that type."""
        return self.by_type or (self,)

    def of(self, slot: int) -> "Encoded":
        return self.by_type[self.kinds[slot]] if self.by_type else self

    def driven(self, routes: Routes) -> list[tuple[int, Sequence[int]]]:
        """The slots of a solution, with their routes: each that has one now, and then new ones."""
        known = len(self.current)
        every = enumerate([*routes, *[()] * (known - len(routes))])
        return [(slot, route) for slot, route in every if route or slot < known]

    def types_of(self, routes: Routes) -> list[str]:
        """The id of the type for each route of a solution."""
        return [self.type_ids[self.kinds[slot]] for slot, _ in self.driven(routes)]

    def number(self, routes: Sequence[Sequence[Pass]]) -> list[list[int]]:
        """Routes, by slot, as tasks. A pass that is not due, or not open to its type, is left out.

        A street's passes take its rounds in order of their starts, if they are `Planned`.
        """
        refills = enumerate(Pass(REFILL, node) for node in self.refills)
        free = {way: [self.first_refill + 2 * index] for index, way in refills}
        for task, way in enumerate(self.ways):
            free[way] = [*free[way], task] if way in free else [task]
        allowed = [view.problem.tasks["allowed"].tolist() for view in self.views]
        stops = [(slot, place, way) for slot, r in enumerate(routes) for place, way in enumerate(r)]
        if any(map(attrgetter("round"), self.dues)):
            stops.sort(key=lambda stop: getattr(stop[2], "start", 0.0))
        numbered, made = [[-1] * len(route) for route in routes], [False] * len(allowed[0])
        for slot, place, way in stops:
            own = allowed[self.kinds[slot] if self.by_type else 0]
            for task in free.get(way, ()):
                if own[task] and not made[task >> 1]:
                    numbered[slot][place], made[task >> 1] = task, way.street != REFILL
                    break
        return [[task for task in route if task >= 0] for route in numbered]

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
