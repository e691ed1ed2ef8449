"""One thread of the search, as Python sees it."""

import math
from collections.abc import Container, Sequence

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.problem import mixed, of_type
from solver.gritting.search.strings.annealing import anneal
from solver.gritting.search.strings.params import params_for
from solver.gritting.search.strings.state import BEST, NOW, NOWHERE, new_state
from solver.gritting.search.strings.tours import Tour, called_out
from solver.jit.kernels import Array
from solver.jit.meter import seed_stream

BLINK = 0.01
"""The chance that a gap is passed over."""
STEEP, SHORT = 30, 12
"""Curves defeat the estimate of timing, and so do windows that make a typical delay cost this many
streets. Insertions in routes this short are then priced in full."""


class Worker:
    """Owns one thread's arrays, and moves plans in and out of them."""

    def __init__(self, encoded: Encoded, near: Array, *seeds: int) -> None:
        own = [view.problem._replace(rules=view.problem.rules.copy()) for view in encoded.views]
        self.problem = mixed(own) if len(own) > 1 else own[0]
        self._encoded = encoded
        self.workspace = encoded.workspace()
        self.state = new_state(self.problem, encoded.shape, near)
        self._status = status = self.state.status[0]
        self._fresh = False
        self.focus: Container[int] = range(encoded.streets)
        """The streets around which to ruin, from the next `load`."""
        seed_stream(self.workspace.meter, *seeds)
        rules, streets = self.problem.rules[0], self.problem.tasks[: len(encoded.ways)]
        allowed = np.any([each.tasks["allowed"][: len(streets)] for each in own], axis=0)

        def mean(values: Array) -> float:
            return math.fsum(values) / len(values) or 1.0

        nearest = self.problem.tasks["column"][2 * near[:, min(3, near.shape[1] - 1)]]
        spacing = np.minimum(self.problem.cost[streets["row"][::2], nearest], rules["penalty"])
        status["scale"] = scale = mean(streets["drive"] if streets["drive"].any() else spacing)
        status["delay_step"] = 1.5 * mean(streets["duration"])
        status["two_way"] = (allowed[::2] & allowed[1::2]).any()
        steep = mean(streets["early"] + streets["late"]) * status["delay_step"] > STEEP * scale
        status["in_full"] = SHORT if steep or rules["curved"] else 0
        status["params"] = params_for(encoded)
        for kind in range(len(own)):
            of_type(self.problem, kind).rules["overload_price"] = (
                10 * scale / mean(streets["demand"])
            )
        # Estimates of timing can mislead, and a tiny problem has few other sources of variety.
        blink = max(BLINK, 1 / encoded.streets) if rules["timed"] else BLINK
        ties, blinks = np.random.default_rng(seeds).random((2, len(self.state.jitter) - 1))
        self.state.jitter[1:] = scale * (1e-3 * ties + 1e3 * (blinks < blink))

    @property
    def steps(self) -> int:
        return int(self.workspace.meter["steps"][0])

    def load(self, tours: Sequence[Tour], spare: Array, missing: Sequence[int] = ()) -> None:
        """Work on these tours alone, with each type's `spare`, and add the `missing` streets."""
        state, status, depot = self.state, self._status, self.problem.rules[0]["depot"]
        slots = len(tours) + spare.sum()
        state.vehicles[:] = spare + called_out(self._encoded, tours)
        state.tasks[:, :slots, :2] = depot
        state.routes[:, :slots] = (0, 0.0, 0.0, 0.0, 0, True, 0)
        members = list(missing)
        for slot, tour in enumerate(sorted(tours, key=lambda tour: tour.start == depot)):
            state.tasks[NOW, slot, : len(tour.tasks) + 2] = [tour.start, *tour.tasks, depot]
            state.routes["size"][NOW, slot] = len(tour.tasks)
            state.routes["kind"][NOW, slot] = tour.kind
            members += self._encoded.served(tour.tasks)
        members = [street for street in members if street in self.focus]
        state.streets["slot"] = NOWHERE
        state.streets["member"][: len(members)] = members
        state.streets["removed"][: len(missing)] = missing
        status["slots"], status["members"], status["removed"] = slots, len(members), len(missing)
        status["underway"] = sum(tour.start != depot for tour in tours)
        status["open"] = min(slots, len(tours) + 1)
        self._fresh = True

    def anneal(self, hot: float, cold: float, steps: int) -> None:
        self.workspace.meter["limit"] = self.steps + steps
        self._status["best"] = np.inf
        fresh, self._fresh = self._fresh, False
        anneal(self.problem, self.workspace, self.state, hot, cold, fresh)

    def stop(self) -> None:
        """End `anneal` from another thread."""
        self.workspace.meter["limit"] = -1

    def current(self) -> list[Tour]:
        return self._tours(NOW, self._status["open"])

    def best(self) -> list[Tour] | None:
        """The best feasible plan that the last call of `anneal` came by."""
        found = self._status["best"] < np.inf
        return self._tours(BEST, self._status["best_open"]) if found else None

    def _tours(self, layer: int, slots: int) -> list[Tour]:
        routes, tasks = self.state.routes[layer, :slots], self.state.tasks[layer]
        underway = self._status["underway"]
        return [
            Tour(int(tasks[slot, 0]), tasks[slot, 1 : size + 1].tolist(), value, kind)
            for slot, (size, value, kind) in enumerate(routes[["size", "value", "kind"]].tolist())
            if size > 0 or slot < underway
        ]
