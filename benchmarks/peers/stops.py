"""A gritting problem as visits to nodes, which is how the peers see it."""

from collections.abc import Callable, Iterable
from itertools import product

import numpy as np

from stormroute.plugins import GrittingProblem, Pass


class Stops:
    """Stop 0 is the depot. The others are each direction in which a street can be served."""

    def __init__(self, problem: GrittingProblem) -> None:
        self._problem = problem
        self.ways = [way for job in problem.jobs.values() for way in job.ways]
        self.jobs = [problem.jobs[way.street] for way in self.ways]
        """Like `ways`, from stop 1 on."""

    def costs(self) -> np.ndarray:
        """Of driving from the end of one stop to the start of another."""
        return self._between(self._problem.cost)

    def times(self) -> np.ndarray:
        """From the start of one stop to the start of another."""
        stays = np.array([0, *(job.time for job in self.jobs)])
        return self._between(self._problem.time) + stays[:, None]

    def route(self, stops: Iterable[int]) -> list[Pass]:
        return [self.ways[stop - 1] for stop in stops]

    def _between(self, link: Callable[[Pass | None, Pass | None], float]) -> np.ndarray:
        places = [None, *self.ways]
        links = (0 if a is b else link(a, b) for a, b in product(places, places))
        return np.fromiter(links, float).reshape(len(places), -1)
