"""The tasks of every pass that a town needs, worked out once for each type of vehicle."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from solver.gritting.encode.problem import POINT, TASK
from solver.gritting.situation import Situation, Spread
from solver.gritting.town import Due, Town
from solver.gritting.uses import is_convex
from solver.jit.kernels import Array
from solver.model import ROUNDING, Fleet, Pass, Street
from solver.roads.graph import passes
from solver.roads.network import Network


class Services:
    """The passes are numbered alike for every type. `fleet` is one type's."""

    def __init__(self, network: Network, fleet: Fleet, town: Town) -> None:
        self.network, self.fleet, self._town = network, fleet, town
        streets, factor = network.streets.values(), fleet.cost_factor
        self.passes = [(street, due) for street in streets for due in town.passes(street)]
        self.service_costs = np.array([street.service_cost for street, _ in self.passes])
        self._numbers: dict[str, list[int]] = {}
        for number, (street, _) in enumerate(self.passes):
            self._numbers.setdefault(street.id, []).append(number)
        self.ways: list[Pass] = []
        """The street and the direction of each task."""
        self._delays: list[float] = []
        self._points: list[tuple[float, float, float]] = []
        self.curve_slopes = self.curve_heights = 0.0
        self._tasks = np.array([row for each in self.passes for row in self._describe(*each)], TASK)
        self.curves = np.array(self._points, POINT)
        self.convex = all(is_convex(street.service) for street in streets if street.service)
        driving = factor * math.fsum(street.travel_cost for street in streets)
        self.mean_cost = driving / max(len(streets), 1) or 1.0
        repeats = max(map(len, self._numbers.values()), default=1)
        self.total_cost = repeats * (driving + network.extra_costs)
        self.total_time = repeats * fleet.slowness * math.fsum(street.time for street in streets)

        outward = network.costs_from(network.leaving(fleet.depot))
        homeward = network.costs_from(network.home(fleet), backward=True)
        self._reached = outward[self._tasks["column"]] < np.inf
        self._tasks["allowed"] &= self._reached & (homeward[self._tasks["row"]] < np.inf)

    def choose(self, situation: Situation) -> list[int]:
        """The passes that are left, by number."""
        chosen: list[int] = []
        for name in situation.streets:
            if name not in situation.passes:
                chosen += self._numbers[name]
                continue
            left = Counter(situation.passes[name])
            for number in self._numbers[name]:
                chosen += [number] * (left[due := self.passes[number][1]] > 0)
                left[due] -= 1
        return sorted(chosen)

    def tasks(self, chosen: list[int], situation: Situation) -> Array:
        """Two for each of some passes, with the situation's windows."""
        numbers: Array = (2 * np.array(chosen, np.int64)[:, None] + [0, 1]).ravel()
        tasks = self._tasks[numbers]
        windows = [situation.streets[self.passes[number][0].id] for number in chosen]
        edges: Array = np.array([window or (np.nan, np.nan) for window in windows]).reshape(-1, 2)
        delays: Array = np.array(self._delays)[chosen].repeat(2)
        stormy, known = ~np.isnan(delays), ~np.isnan(edges[:, 0]).repeat(2)
        for side, field in enumerate(("opens", "closes")):
            tasks[field][stormy & known] = (edges[:, side].repeat(2) + delays)[stormy & known]
        tasks["early"][stormy & ~known] = tasks["late"][stormy & ~known] = 0
        tasks["allowed"] &= tasks["demand"] <= self.fleet.capacity + ROUNDING
        return tasks

    def spreads(self, chosen: list[int], situation: Situation) -> list[Spread | None]:
        """Of each of some passes whose window is the weather's, and is uncertain."""
        return [
            None if math.isnan(self._delays[n]) else situation.spreads.get(self.passes[n][0].id)
            for n in chosen
        ]

    def obstacle(self, number: int) -> str:
        """Why this type cannot make a pass."""
        street, demand = self.passes[number][0], self._tasks["demand"][2 * number]
        if street.id in self.network.driving.barred:
            return f"{street.label} is barred."
        if demand > self.fleet.capacity + ROUNDING:
            return (
                f"{street.label} needs {demand:g}, but a vehicle holds {self.fleet.capacity:g}. "
                "Raise fleet.capacity or split the street."
            )
        if self._reached[2 * number : 2 * number + 2].any():
            home = "on to fleet.ends" if self.fleet.ends else "back to the depot"
            return f"no road leads {home} from {street.label}."
        return f"{street.label} cannot be reached from the depot."

    def _describe(self, street: Street, due: Due) -> list[tuple[float, ...]]:
        """A pass's two tasks, in the order of `TASK`'s fields, with vertices for their ends."""
        service, network, fleet = street.service, self.network, self.fleet
        assert service is not None
        ways = [way for way in passes(street) if due.origin in (None, way.origin)]
        promise, curve = self._town.promise(service), (0, 0)
        delay = due.round * promise.every
        early = promise.early if service.early is None else service.early
        late = promise.late if service.late is None else service.late
        if service.curve is not None:
            curve = (len(self._points), len(self._points) + len(service.curve))
            points = [(time + delay, cost) for time, cost in service.curve]
            slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(points)]
            self._points += [(*p, s) for p, s in zip(points, [*slopes, slopes[-1]], strict=True)]
            self.curve_slopes += max(map(abs, slopes))
            self.curve_heights += max(abs(cost) for _, cost in service.curve)
            early = late = 0.0
        self._delays.append(delay if service.curve is None and service.window is None else math.nan)
        self.ways += [ways[0], ways[-1]]
        # A curve has no window, but the search aims for its lowest point.
        lowest = min(service.curve or [(0.0, 0.0)], key=lambda point: point[1])[0]
        opens, closes = service.window or (lowest, lowest)
        drive = 0.0 if street.origin == street.target else fleet.cost_factor * street.travel_cost
        duration, admitted = (
            fleet.slowness * street.service_time,
            street.id not in network.driving.barred,
        )
        alike = (service.demand, duration, opens + delay, closes + delay, early, late)
        return [
            (
                network.after_service(way),
                network.before_service(way),
                *alike,
                drive + fleet.switch_cost,
                *curve,
                admitted and side < len(ways),
                False,
                False,
            )
            for side, way in enumerate((ways[0], ways[-1]))
        ]
