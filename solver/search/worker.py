"""One thread of the search, as Python sees it."""

import math
from collections.abc import Sequence

import numpy as np

from solver import chance
from solver.kernels import Array
from solver.posing import Posed
from solver.search.annealing import anneal
from solver.search.tours import Tour
from solver.search.yard import BEST, NOW, NOWHERE, new_yard

K = dict(
    strings=4,
    longest=10,
    again=0.3,
    split=0.3,
    kept=8,
    relink=0.2,
    allow=1.0,
    over=0.05,
    rn=10,
    near=30,
    blink=0.01,
    margin=0.3,
    big=0.35,
    far=0.2,
    close=0.1,
    noise=0.0,
    share=0.7,
    tie=1,
    rate=0.05,
    every=400,
    jump=0.0,
    price=10,
    hot=1,
    cold=0.05,
    nudge=1.5,
    pop=1,
    rehot=1,
    epochs=100,
    parts=1,
    kick=0.3,
    jit=0.001,
)


class Worker:
    def __init__(self, posed: Posed, near: Array, scale: float, *seeds: int) -> None:
        self.problem = posed.problem._replace(rules=posed.problem.rules.copy())
        self.desk = posed.desk()
        self.yard = new_yard(self.problem, posed.shape, near)
        self._status = self.yard.status[0]
        self._fresh = False
        chance.seed(self.desk.meter, *seeds)
        rules = self.problem.rules[0]
        streets = self.problem.tasks[: rules["depot"]]
        rules["overload_fine"], rules["centred"] = 0.0, True
        rules["overload_price"] = (
            K["price"] * scale / (math.fsum(streets["demand"]) / len(streets) or 1)
        )
        self._status["k"][:] = list(K.values())[:24]
        self._status["k"][[6, 11, 17]] *= scale
        self._status["k"][20] *= math.fsum(streets["demand"]) / len(streets)
        rules["overload_fine"] = rules["overload_price"] * self._status["k"][20]
        noise = np.random.default_rng(seeds).random((2, len(self.yard.jitter)))
        self.yard.jitter[1:] = (scale * (K["jit"] * noise[0] + 1e3 * (noise[1] < K["blink"])))[1:]
        self._status["nudge"] = K["nudge"] * math.fsum(streets["duration"]) / len(streets) or 1.0
        self._status["two_way"] = (streets["allowed"][::2] & streets["allowed"][1::2]).any()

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
            members += [task >> 1 for task in tour.tasks]
        yard.streets["slot"] = NOWHERE
        yard.streets["member"][: len(members)] = members
        yard.streets["removed"][: len(missing)] = missing
        status["slots"], status["members"], status["removed"] = slots, len(members), len(missing)
        status["underway"] = sum(tour.start != depot for tour in tours)
        status["open"] = min(slots, len(tours) + 1)
        self._fresh = True

    def anneal(self, temperature: float, steps: int) -> None:
        self.desk.meter["limit"] = self.steps + steps
        self._status["best"] = np.inf
        fresh, self._fresh = self._fresh, False
        anneal(self.problem, self.desk, self.yard, temperature, fresh)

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
