"""One thread's work on a problem: its random numbers, its scratch space and its budget."""

import math
from threading import Event

import numpy as np

from solver.jit import rng
from solver.jit.kernels import Array
from solver.jit.stopwatch import Stopwatch
from solver.periodic.annealing import anneal
from solver.periodic.problem import METER, Problem, Week, rank
from solver.periodic.yard import Yard, new_yard

_MOST_STEPS = 6e8
_LONGEST_ROUND = 1_000_000
_ROUNDS = 400


def usual_steps(visits: int) -> float:
    """The work of a method at an effort of 1."""
    return min(1e5 * visits * math.sqrt(max(visits, 100)), _MOST_STEPS)


class Job:
    def __init__(
        self, problem: Problem, near: Array, watch: Stopwatch, halt: Event, thread: int
    ) -> None:
        self.problem = problem
        self.meter: Array = np.zeros(1, METER)
        self.visits = int(problem.streets["frequency"].sum())
        self.random = np.random.Generator(np.random.PCG64([watch.budget.seed, thread]))
        rng.seed(self.meter, watch.budget.seed, thread)
        self._near, self._watch, self._halt = near, watch, halt
        self._steps = watch.budget.effort * usual_steps(self.visits)
        self._progress = watch.budget.progress if thread == 0 else None

    @property
    def share(self) -> float:
        """How much of the budget is spent, from 0 to 1."""
        watch = self._watch
        if watch.cancelled or self._halt.is_set():
            return 1.0
        by_clock = watch.seconds / (watch.budget.seconds or math.inf)
        return min(max(self._taken / self._steps, by_clock), 1.0)

    @property
    def expected(self) -> float:
        """The steps that there will be in all."""
        if (seconds := self._watch.budget.seconds) is None:
            return self._steps
        return min(self._steps, self._taken * seconds / max(self._watch.seconds, 1e-6))

    @property
    def round(self) -> int:
        """The steps to take before the next look at the budget."""
        return math.ceil(min(max(self.expected / _ROUNDS, 1), _LONGEST_ROUND))

    def yard(self, least: int, most: int, *, free: bool) -> Yard:
        yard = new_yard(self.problem, self._near, least, most)
        yard.status["free"], yard.status["price"] = free, self.problem.rules["usual_cost"]
        return yard

    def anneal(self, yard: Yard, best: Week, heat: float, steps: int, fleet: int = 0) -> None:
        """Given a `fleet`, it starts again from `best`. `heat` is in the cost of a usual street."""
        yard.status["temperature"] = heat * self.problem.rules["usual_cost"]
        if fleet:
            yard.status["fleet"] = fleet
        anneal(self.problem, yard, best, self.meter, steps, fleet > 0)

    def report(self, best: Week) -> None:
        if self._progress:
            self._progress(self.share, rank(best)[1])

    @property
    def _taken(self) -> int:
        return int(self.meter["steps"][0])
