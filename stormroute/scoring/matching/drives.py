"""The likeliest drives from the end of one street to the start of those near it.

Unlike a planner's paths, these may break a rule, at a penalty: a trace shows what a driver did.
"""

import heapq
from collections import defaultdict
from typing import NamedTuple

from solver.gritting.town import Town
from solver.model import Pass
from solver.roads.graph import passes
from stormroute.scoring.matching import params
from stormroute.scoring.matching.ground import Ground

_METRES_PER_PENALTY = 25.0  # How far a drive goes round to avoid each unit of penalty.


class Drive(NamedTuple):
    metres: float
    penalty: float
    before: int
    """The way from which it enters its goal, or -1 if that is the one at which it starts."""


class Drives:
    """Ways are numbered as in a `Spot`."""

    def __init__(self, ground: Ground, town: Town) -> None:
        self.ways = [Pass(s.id, end) for s in ground.streets for end in (s.origin, s.target)]
        self.lengths: list[float] = ground.lengths.repeat(2).tolist()
        legal = {way for street in ground.streets for way in passes(street)}
        self.wrong = [0.0 if way in legal else params.BROKEN_RULE for way in self.ways]
        """The penalty for entering each way."""
        self._forbidden = set(town.turns)
        self._leaving = defaultdict(list)
        for number, way in enumerate(self.ways):
            self._leaving[way.origin].append(number)
        self._exits: dict[int, list[tuple[int, float]]] = {}
        self._searches: dict[int, tuple[dict[int, Drive], list[tuple[float, int, Drive]]]] = {}

    def within(self, start: int, metres: float) -> dict[int, Drive]:
        """The drive to each way that begins so near, by Dijkstra's method, resumed as needed."""
        if start not in self._searches:
            exits = self.exits(start)
            first = [(p * _METRES_PER_PENALTY, way, Drive(0.0, p, -1)) for way, p in exits]
            self._searches[start] = {}, sorted(first)
        found, queue = self._searches[start]
        while queue and queue[0][0] <= metres:
            _, way, drive = heapq.heappop(queue)
            if way not in found:
                found[way], far = drive, drive.metres + self.lengths[way]
                for onward, penalty in self.exits(way):
                    if onward not in found:
                        total = drive.penalty + penalty
                        weight = far + total * _METRES_PER_PENALTY
                        heapq.heappush(queue, (weight, onward, Drive(far, total, way)))
        return found

    def between(self, start: int, goal: int) -> list[int]:
        """The ways between the ends of a drive that `within` has found."""
        found, path = self._searches[start][0], []
        while (goal := found[goal].before) >= 0:
            path.append(goal)
        return path[::-1]

    def exits(self, way: int) -> list[tuple[int, float]]:
        """Each way that begins where this one ends, and the penalty for taking it."""
        if way not in self._exits:
            street, node = self.ways[way ^ 1]
            self._exits[way] = [
                (
                    onward,
                    self.wrong[onward]
                    + params.U_TURN * (onward == way ^ 1)
                    + params.BROKEN_RULE
                    * ((street, node, self.ways[onward][0]) in self._forbidden),
                )
                for onward in self._leaving[node]
            ]
        return self._exits[way]
