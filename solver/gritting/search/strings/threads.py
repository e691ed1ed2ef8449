"""The search's threads, which anneal one plan between them."""

from collections.abc import Container, Sequence
from concurrent.futures import Executor

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.strings.tours import Tour, spares, split
from solver.gritting.search.strings.worker import Worker
from solver.jit.kernels import Array

ROUTES_A_PART = 4
"""Threads share a plan only if each can have so many routes."""


class Threads:
    """With routes enough, each round gives every thread its own region of the town.

    Otherwise each thread follows a course of its own. Unless they race, a round is a fixed amount
    of work, so the outcome does not depend on how the threads are scheduled.
    """

    def __init__(
        self, encoded: Encoded, near: Array, seed: int, threads: int, pool: Executor
    ) -> None:
        self._encoded, self._pool = encoded, pool
        self._workers = [Worker(encoded, near, seed, index) for index in range(threads)]
        self._draw = np.random.default_rng(seed)
        self._tours: list[Tour] = []
        self._missing: Sequence[int] = ()
        self._loaded = self._apart = False

    @property
    def steps(self) -> int:
        return sum(worker.steps for worker in self._workers)

    @property
    def iterations(self) -> int:
        return sum(int(worker.state.status["iterations"][0]) for worker in self._workers)

    @property
    def scale(self) -> float:
        return float(self._workers[0].state.status["scale"][0])

    def begin(self, tours: Sequence[Tour], missing: Sequence[int], apart: bool) -> None:
        """Start again from these tours. `apart` keeps each thread to a course of its own."""
        self._tours, self._missing, self._loaded, self._apart = list(tours), missing, False, apart

    def focus(self, streets: Container[int]) -> None:
        for worker in self._workers:
            worker.focus = streets

    def anneal(self, hot: float, cold: float, steps: int, racing: bool) -> list[list[Tour]]:
        """Do one round. Returns the best feasible plans that it came by.

        With `racing`, the first thread to finish ends the round: none idles, but no run repeats.
        """
        workers, spare = self._workers, spares(self._encoded, self._tours)
        crowded = len(self._tours) >= ROUTES_A_PART * len(workers) > ROUTES_A_PART
        sharing = crowded and not self._missing and not self._apart
        regions = self._regions(spare) if sharing else {}
        if not sharing and not self._loaded:
            for worker in workers:
                worker.load(self._tours, spare, self._missing)
        self._loaded, self._missing = not sharing, ()

        def work(worker: Worker) -> None:
            if sharing:  # Here, so that one thread anneals while the next is in Python.
                worker.load(*regions[worker])
            worker.anneal(hot, cold, steps // len(workers))
            for other in workers if racing else ():
                other.stop()

        others = [self._pool.submit(work, worker) for worker in workers[1:]]
        work(workers[0])
        for other in others:
            other.result()

        bests = [best for worker in workers if (best := worker.best()) is not None]
        if len(workers) > 1 and not self._apart:
            reached = workers if sharing else workers[:1]
            self._tours = [tour for worker in reached for tour in worker.current()]
        if sharing:
            return [[tour for best in bests for tour in best]] if len(bests) == len(workers) else []
        return bests

    def _regions(self, spare: Array) -> dict[Worker, tuple[list[Tour], Array]]:
        """Each worker's tours, and its share of each type's spare vehicles."""
        parts = split(self._encoded, self._tours, len(self._workers), self._draw)
        shares = np.diff(np.outer(spare, np.arange(len(parts) + 1)) // len(parts))
        owned = zip(parts, np.transpose([self._draw.permutation(s) for s in shares]), strict=True)
        return dict(zip(self._workers, owned, strict=True))
