"""Driving times between the places heard of so far."""

from collections.abc import Iterable, Sequence

import numpy as np
from msgspec.structs import replace

from solver.jit.kernels import Array
from solver.model import Street
from solver.roads.network import Network


class Travel:
    """It grows with each call, by one search from the new place and one towards it."""

    def __init__(self, streets: Sequence[Street], depot: str) -> None:
        timed = [replace(street, cost=None) for street in streets]
        self._outward = self._inward = Network(timed)
        if not self._outward.symmetric:
            self._inward = Network([replace(s, origin=s.target, target=s.origin) for s in timed])
        self.places: dict[str, int] = {}
        self.times = np.zeros((64, 64))
        self.learn([depot])

    def between(self, origin: str, target: str) -> float:
        return float(self.times[self.places[origin], self.places[target]])

    def learn(self, nodes: Iterable[str]) -> None:
        """The same nodes in the same order give the same times, however they are batched."""
        for node in nodes:
            if node in self.places:
                continue
            place = self.places[node] = len(self.places)
            if place == len(self.times):
                self.times = np.pad(self.times, (0, place // 2))
            self.times[place, : place + 1] = self._from(self._outward, node)
            self.times[: place + 1, place] = self._from(self._inward, node)

    def _from(self, network: Network, node: str) -> Array:
        goals = np.array([network.reaching(other) for other in self.places], np.int64)
        row = np.zeros((1, len(goals)))
        network.fill([network.leaving(node)], goals, row, row)
        return row[0]
