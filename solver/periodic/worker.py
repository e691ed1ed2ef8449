"""One thread's work on a problem: its random numbers, its scratch space and its budget."""

import math
from threading import Event

import numpy as np

from solver.budget import Allowance, Stopwatch
from solver.jit.kernels import Array
from solver.jit.meter import new_meter, seed_stream
from solver.periodic.annealing import anneal
from solver.periodic.problem import Problem, Week, rank
from solver.periodic.state import State, new_state

_MOST_STEPS = 6e8
"""A cap on the work at an effort of 1, which otherwise grows with the number of visits."""
_ROUNDS, _LONGEST_ROUND = 400, 1_000_000
"""The budget is looked at so many times or more, and after at most so many steps."""


class Worker:
    def __init__(
        self, problem: Problem, near: Array, watch: Stopwatch, halt: Event, thread: int
    ) -> None:
        self.problem = problem
        self.meter = new_meter()
        self.visits = int(problem.streets["frequency"].sum())
        self.random = np.random.Generator(np.random.PCG64([watch.budget.seed, thread]))
        seed_stream(self.meter, watch.budget.seed, thread)
        self._near, self._halt = near, halt
        steps = min(1e5 * self.visits * math.sqrt(max(self.visits, 100)), _MOST_STEPS)
        self._allowance = Allowance(watch, watch.budget.effort * steps)
        self._progress = watch.budget.progress if thread == 0 else None

    @property
    def share(self) -> float:
        """How much of the budget is spent, from 0 to 1."""
        return 1.0 if self._halt.is_set() else self._allowance.share(self._taken)

    @property
    def expected(self) -> float:
        """The steps that there will be in all."""
        return self._allowance.expected(self._taken)

    @property
    def round(self) -> int:
        """The steps to take before the next look at the budget."""
        return math.ceil(min(max(self.expected / _ROUNDS, 1), _LONGEST_ROUND))

    def state(self, least: int, most: int, *, free: bool) -> State:
        state = new_state(self.problem, self._near, least, most)
        state.status["free"], state.status["price"] = free, self.problem.rules["typical_cost"]
        return state

    def anneal(
        self, state: State, best: Week, temperature: float, steps: int, fleet: int = 0
    ) -> None:
        """Anneal at a temperature in typical streets. Given a `fleet`, start again from `best`."""
        state.status["temperature"] = temperature * self.problem.rules["typical_cost"]
        if fleet:
            state.status["fleet"] = fleet
        anneal(self.problem, state, best, self.meter, steps, fleet > 0)

    def report(self, best: Week) -> None:
        if self._progress:
            self._progress(self.share, rank(best)[1])

    @property
    def _taken(self) -> int:
        return int(self.meter["steps"][0])
