"""From a trace to the steps of a route."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from solver.gritting.town import Town
from stormroute.scoring.matching import params
from stormroute.scoring.matching.drives import Drives
from stormroute.scoring.matching.fixes import Fix, Locator
from stormroute.scoring.matching.ground import Ground
from stormroute.scoring.matching.viterbi import STAYS, TURNS, State, likeliest
from stormroute.scoring.model import Step
from stormroute.scoring.needs import Needs


@dataclass
class _Driven:
    way: int
    middle: float
    """How far along the trace the middle of the street comes."""
    entered: float = 0.0
    left: float = math.inf
    """The offsets between which it was driven."""


class Matcher:
    def __init__(self, ground: Ground, town: Town) -> None:
        self._streets = ground.streets
        self._locator, self._drives = Locator(ground), Drives(ground, town)
        self._needs = Needs(town)
        self._twins = defaultdict(list)
        """The ways from one node to another that have no shape, and so look alike."""
        ways = self._drives.ways
        for way in np.flatnonzero(ground.straight.repeat(2)).tolist():
            self._twins[ways[way].origin, ways[way ^ 1].origin].append(way)

    def match(
        self, lines: Sequence[np.ndarray], treats: Sequence[bool | None]
    ) -> tuple[list[Step], list[tuple[float, float]]]:
        """The steps of a trace that is these lines in turn, of which `treats` says which treat.

        Also returns how far along it each stretch that is off the streets begins, and its length.
        """
        points = np.concatenate(lines)
        along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
        ends = along[np.cumsum([len(line) for line in lines]) - 1]
        noise = self._locator.noise(points)
        fixes, steps = self._locator.fixes(points, along, noise), []
        for states in likeliest(fixes, self._drives, noise):
            driven = self._driven(states)
            owners = np.searchsorted(ends[:-1], [each.middle for each in driven]).tolist()
            said = [treats[owner] for owner in owners]
            ways = self._told_apart([each.way for each in driven], said)
            steps += [Step(((self._drives.ways[w],),), t) for w, t in zip(ways, said, strict=True)]
        return steps, list(_astray(fixes))

    def _driven(self, states: Sequence[State]) -> list[_Driven]:
        """The streets of a part of a trace, less those of which it drives only a little."""
        drives, (_, fix, spot, _, _) = self._drives, states[0]
        lengths = drives.lengths
        driven = [_Driven(spot.way, fix.along + lengths[spot.way] / 2 - spot.offset, spot.offset)]
        for last, state in pairwise(states):
            (start, offset, _), (goal, ahead, _) = last.spot, state.spot
            if state.how == STAYS:
                continue
            along = last.fix.along + lengths[start] - offset
            new = _Driven(goal, state.fix.along + lengths[goal] / 2 - ahead)
            if state.how != TURNS:
                for way in drives.between(start, goal):
                    driven.append(_Driven(way, min(along + lengths[way] / 2, state.fix.along)))
                    along += lengths[way]
            elif (short := min(lengths[start] - offset, ahead)) > params.SHORT_OF_END:
                driven[-1].left, new.entered = lengths[start] - short, short
            driven.append(new)
        driven[-1].left = states[-1].spot.offset
        return [
            each
            for each in driven
            if min(each.left, lengths[each.way]) - each.entered >= lengths[each.way] / 2
        ]

    def _told_apart(self, ways: list[int], treats: Sequence[bool | None]) -> list[int]:
        """Of streets that look alike, one that keeps the rules, then is needed, then is cheap."""
        drives = self._drives
        for index, way in enumerate(ways):
            twins = self._twins[drives.ways[way].origin, drives.ways[way ^ 1].origin]
            if way in twins and twins[1:]:
                ranks = [
                    (
                        self._turning(ways[max(index - 1, 0) : index], twin, ways[index + 1 :][:1]),
                        treats[index] is False or not self._needs.left(drives.ways[twin]),
                        self._streets[twin >> 1].travel_cost,
                        twin,
                    )
                    for twin in twins
                ]
                ways[index] = min(ranks)[-1]
            if treats[index] is not False:
                self._needs.take(drives.ways[ways[index]])
        return ways

    def _turning(self, before: list[int], way: int, after: list[int]) -> int:
        """How many rules it breaks to drive a way between its neighbours."""
        turns = pairwise([*before, way, *after])
        penalties = (dict(self._drives.exits(into)).get(out, 0.0) for into, out in turns)
        return sum(int(penalty // params.BROKEN_RULE) for penalty in penalties)


def _astray(fixes: Sequence[Fix]) -> Iterator[tuple[float, float]]:
    for placed, run in groupby(fixes, lambda fix: bool(fix.spots)):
        first, *others = run
        if not placed and others and (length := others[-1].along - first.along) > params.ASTRAY:
            yield first.along, length
