"""How soon streets are due where promises differ, and how many vehicles that takes."""

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.jit.kernels import Array

STEEPEST = 8.0
"""No street's work weighs more than so many times that of the least urgent."""
TOGETHER = 1 / 6
"""Streets form a batch if their last free moments are within this share of the first's window."""


def has_targets(encoded: Encoded) -> bool:
    """Whether some curve is free for a while, as those are that put priorities in order."""
    free = encoded.problem.curves["cost"] == 0
    return bool((free[1:] & free[:-1]).any() and not encoded.problem.rules["hedged"][0])


class Urgency:
    """Each of some tasks is free from `opens` to `closes`, which a curve's lowest points give."""

    def __init__(self, encoded: Encoded, tasks: Array) -> None:
        own, depot = encoded.problem.tasks[tasks], encoded.problem.tasks[len(encoded.ways)]
        self.opens = np.maximum(own["opens"], depot["opens"])
        self.closes = np.where(own["late"] > 0, own["closes"], np.inf)
        times, costs = (encoded.problem.curves[field].tolist() for field in ("time", "cost"))
        for index in np.flatnonzero(own["curve_to"] > 0).tolist():
            points = range(own["curve_from"][index], own["curve_to"][index])
            self.closes[index] = times[min(reversed(points), key=costs.__getitem__)]
        last = min(depot["closes"], self.opens.max() + encoded.problem.rules["shift"][0])
        self.closes = np.maximum(np.minimum(self.closes, last), self.opens)
        self._durations = own["duration"]

    def vehicles(self, slack: float) -> float:
        """How many keep up, if routes take `slack` times as long as their services.

        The most urgent few streets are left out, since no number of vehicles may be in time there.
        """
        order = np.argsort(self.closes, kind="stable")
        hours = self.closes[order] - self.opens.min()
        work = slack * np.cumsum(self._durations[order])
        counted = (hours > 0) & (np.arange(len(order)) >= len(order) // 50)
        return float(np.max(work[counted] / hours[counted], initial=0.0))

    def weights(self) -> Array | None:
        """The share of a vehicle's time that each street takes up, if any is ever due."""
        hours = self.closes - self.opens
        longest = np.max(hours[np.isfinite(hours)], initial=0.0)
        if not (longest and self._durations.any()):
            return None
        work = self._durations + 1e-3 * self._durations.mean()
        return work / np.clip(hours, longest / STEEPEST, longest)

    def batches(self, streets: Array) -> list[Array]:
        """Some of the streets, the most urgent first, in groups whose order is free."""
        left, found = streets[np.argsort(self.closes[streets], kind="stable")], []
        while len(left):
            opens, closes = self.opens[left[0]], self.closes[left[0]]
            size = np.searchsorted(self.closes[left], closes + TOGETHER * (closes - opens), "right")
            found.append(left[:size])
            left = left[size:]
        return found
