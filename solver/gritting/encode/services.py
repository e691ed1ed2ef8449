"""The tasks of every street that must be served, worked out once for a town."""

import math
from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from solver.gritting.encode.problem import POINT, TASK
from solver.gritting.situation import Window
from solver.jit.kernels import Array
from solver.model import ROUNDING, Fleet, InfeasibleError, Pass, Street, Timing
from solver.roads.graph import passes
from solver.roads.network import Network


class Services:
    def __init__(self, network: Network, fleet: Fleet, timing: Timing) -> None:
        self.network = network
        self._fleet = fleet
        streets = network.streets.values()
        self._streets = [street for street in streets if street.service is not None]
        self._index = {street.id: index for index, street in enumerate(self._streets)}
        self._ways: list[Pass] = []
        self._stormy = np.zeros(len(self._streets), np.bool_)
        self._points: list[tuple[float, float]] = []
        self.curve_slopes = self.curve_heights = 0.0
        rows = [row for street in self._streets for row in self._describe(street, timing)]
        self._tasks = np.array(rows, TASK)
        self.curves = np.array(self._points, POINT)
        self.total_cost = math.fsum(street.travel_cost for street in streets)
        self.total_time = math.fsum(street.time for street in streets)
        self.mean_cost = self.total_cost / max(len(streets), 1) or 1.0

        outward = network.costs_from(network.leaving(fleet.depot))
        homeward = network.costs_from(network.reaching(fleet.depot), backward=True)
        self._reached = outward[self._tasks["column"]] < np.inf
        self._tasks["allowed"] &= self._reached & (homeward[self._tasks["row"]] < np.inf)

    def select(self, windows: Mapping[str, Window | None]) -> tuple[Array, list[Pass]]:
        """The tasks of some streets, in the town's order, with the storm's windows."""
        chosen = np.array(sorted(self._index[street] for street in windows), np.int64)
        numbers: Array = (2 * chosen[:, None] + [0, 1]).ravel()
        tasks = self._tasks[numbers]
        storm = [windows[self._streets[index].id] for index in chosen.tolist()]
        edges = np.array([window or (np.nan, np.nan) for window in storm]).reshape(-1, 2)
        stormy, known = self._stormy[chosen].repeat(2), ~np.isnan(edges[:, 0]).repeat(2)
        for side, field in enumerate(("opens", "closes")):
            tasks[field][stormy & known] = edges[:, side].repeat(2)[stormy & known]
        tasks["early"][stormy & ~known] = tasks["late"][stormy & ~known] = 0
        servable = tasks["allowed"][::2] | tasks["allowed"][1::2]
        servable &= tasks["demand"][::2] <= self._fleet.capacity + ROUNDING
        if not servable.all():
            raise InfeasibleError(self._obstacle(int(chosen[np.argmin(servable)])))
        return tasks, [self._ways[number] for number in numbers.tolist()]

    def _obstacle(self, index: int) -> str:
        label, demand = self._streets[index].label, self._tasks["demand"][2 * index]
        if demand > self._fleet.capacity + ROUNDING:
            return (
                f"{label} needs {demand:g}, but a vehicle holds {self._fleet.capacity:g}. "
                "Raise fleet.capacity or split the street."
            )
        if self._reached[2 * index : 2 * index + 2].any():
            return f"no road leads back to the depot from {label}."
        return f"{label} cannot be reached from the depot."

    def _describe(self, street: Street, timing: Timing) -> list[tuple[float, ...]]:
        """A street's two tasks, in the order of `TASK`'s fields, with vertices for their ends."""
        service, network, ways = street.service, self.network, passes(street)
        assert service is not None
        curve = (0, 0)
        early = timing.early if service.early is None else service.early
        late = timing.late if service.late is None else service.late
        if service.curve is not None:
            curve = (len(self._points), len(self._points) + len(service.curve))
            self._points += service.curve
            pieces = pairwise(service.curve)
            self.curve_slopes += max(abs((b[1] - a[1]) / (b[0] - a[0])) for a, b in pieces)
            self.curve_heights += max(abs(cost) for _, cost in service.curve)
            early = late = 0.0
        self._stormy[self._index[street.id]] = service.curve is None and service.window is None
        self._ways += [ways[0], ways[-1]]
        # A curve has no window, but the search aims for its lowest point.
        lowest = min(service.curve or [(0.0, 0.0)], key=lambda point: point[1])[0]
        window = service.window or (lowest, lowest)
        drive = 0.0 if street.origin == street.target else street.travel_cost
        alike = (service.demand, street.service_time, *window, early, late, drive)
        return [
            (
                network.after(way),
                network.before(way),
                *alike,
                *curve,
                side < len(ways),
                False,
            )
            for side, way in enumerate((ways[0], ways[-1]))
        ]
