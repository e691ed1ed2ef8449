"""One thread of the search, as Python sees it."""

import math
from collections.abc import Container, Sequence

import numpy as np

from solver.gritting.encode.encoding import Posed
from solver.gritting.search.annealing import anneal
from solver.gritting.search.habits import habits_for
from solver.gritting.search.tours import Tour
from solver.gritting.search.yard import BEST, NOW, NOWHERE, new_yard
from solver.jit import rng
from solver.jit.kernels import Array

BLINK = 0.01
"""The chance that a gap is passed over."""
STEEP, SHORT = 30, 12
"""Curves defeat the estimate of timing, and so do windows that make a typical delay cost this many
streets. Insertions in routes this short are then priced in full."""


class Worker:
    def __init__(self, posed: Posed, near: Array, *seeds: int) -> None:
        self.problem = posed.problem._replace(rules=posed.problem.rules.copy())
        self._posed = posed
        self.desk = posed.desk()
        self.yard = new_yard(self.problem, posed.shape, near)
        self._status = status = self.yard.status[0]
        self._fresh = False
        self.focus: Container[int] = range(posed.streets)
        """The streets around which to ruin, from the next `load`."""
        rng.seed(self.desk.meter, *seeds)
        rules, streets = self.problem.rules[0], self.problem.tasks[: len(posed.ways)]

        def mean(values: Array) -> float:
            return math.fsum(values) / len(values) or 1.0

        nearest = self.problem.tasks["column"][2 * near[:, min(3, near.shape[1] - 1)]]
        spacing = np.minimum(self.problem.cost[streets["row"][::2], nearest], rules["fine"])
        status["scale"] = scale = mean(streets["drive"] if streets["drive"].any() else spacing)
        status["nudge"] = 1.5 * mean(streets["duration"])
        status["two_way"] = (streets["allowed"][::2] & streets["allowed"][1::2]).any()
        steep = mean(streets["early"] + streets["late"]) * status["nudge"] > STEEP * scale
        status["in_full"] = SHORT if steep or rules["curved"] else 0
        status["habits"] = habits_for(posed)
        rules["overload_price"] = 10 * scale / mean(streets["demand"])
        # Estimates of timing can mislead, and a tiny problem has few other sources of variety.
        blink = max(BLINK, 1 / posed.streets) if rules["timed"] else BLINK
        ties, blinks = np.random.default_rng(seeds).random((2, len(self.yard.jitter) - 1))
        self.yard.jitter[1:] = scale * (1e-3 * ties + 1e3 * (blinks < blink))

    @property
    def steps(self) -> int:
        return int(self.desk.meter["steps"][0])

    def load(self, tours: Sequence[Tour], spare: int, missing: Sequence[int] = ()) -> None:
        """Work on these tours alone, with `spare` more vehicles, and add the `missing` streets."""
        yard, status, depot = self.yard, self._status, self.problem.rules[0]["depot"]
        slots = len(tours) + spare
        yard.tasks[:, :slots, :2] = depot
        yard.routes[:, :slots] = (0, 0.0, 0.0, 0.0, 0, True)
        members = list(missing)
        for slot, tour in enumerate(sorted(tours, key=lambda tour: tour.start == depot)):
            yard.tasks[NOW, slot, : len(tour.tasks) + 2] = [tour.start, *tour.tasks, depot]
            yard.routes["size"][NOW, slot] = len(tour.tasks)
            members += self._posed.served(tour.tasks)
        members = [street for street in members if street in self.focus]
        yard.streets["slot"] = NOWHERE
        yard.streets["member"][: len(members)] = members
        yard.streets["removed"][: len(missing)] = missing
        status["slots"], status["members"], status["removed"] = slots, len(members), len(missing)
        status["underway"] = sum(tour.start != depot for tour in tours)
        status["open"] = min(slots, len(tours) + 1)
        self._fresh = True

    def anneal(self, hot: float, cold: float, steps: int) -> None:
        self.desk.meter["limit"] = self.steps + steps
        self._status["best"] = np.inf
        fresh, self._fresh = self._fresh, False
        anneal(self.problem, self.desk, self.yard, hot, cold, fresh)

    def stop(self) -> None:
        """End `anneal` from another thread."""
        self.desk.meter["limit"] = -1

    def current(self) -> list[Tour]:
        return self._tours(NOW, self._status["open"])

    def best(self) -> list[Tour] | None:
        """The best lawful plan that the last call of `anneal` came by."""
        found = self._status["best"] < np.inf
        return self._tours(BEST, self._status["best_open"]) if found else None

    def _tours(self, layer: int, slots: int) -> list[Tour]:
        routes, tasks = self.yard.routes[layer, :slots], self.yard.tasks[layer]
        underway = self._status["underway"]
        return [
            Tour(int(tasks[slot, 0]), tasks[slot, 1 : size + 1].tolist(), value)
            for slot, (size, value) in enumerate(routes[["size", "value"]].tolist())
            if size > 0 or slot < underway
        ]
