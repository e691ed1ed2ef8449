"""Finds the stretches along which a line repeats an earlier one, or itself."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from stormroute.maps.junctions.sketch import EXACT, NEAR, NOISE, Sketch

_STEEPEST = 0.6  # The slope between two segments, past which they cross and do not run together.
_SHORTEST = 2 * NOISE  # Less than this, at the end of a line, is noise.
_ONWARD = 10.0  # How far past an overlap the lines are checked for having parted.
_PARTING = 0.35  # Metres apart for each metre onward, which is 20 degrees. A slip road takes less.
_WEDGE = 0.02  # Lines that leave one point and spread faster than this slope are a fork.
_TANGENT = 20.0  # No slip road stays within `EXACT` of its road for longer.
_LONGEST_FORK = 100.0  # No slip road stays within `NOISE` of its road for longer.


class Overlap(NamedTuple):
    """A stretch of a line and the same stretch of its host, as measures of a sketch."""

    line: int
    host: int
    start: float
    end: float
    host_start: float
    host_end: float
    start_gap: float
    end_gap: float
    widest: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def same_way(self) -> bool:
        return self.host_end > self.host_start

    @property
    def exact(self) -> bool:
        return self.widest <= EXACT

    @property
    def slack(self) -> float:
        """How far its ends may be from where they should be."""
        return NEAR if self.exact else NOISE + NEAR


def side_by_side(sketch: Sketch, later: np.ndarray, earlier: np.ndarray) -> list[Overlap]:
    """Where these pairs of segments lie within `NOISE` of each other, in the order of the later."""
    length = abs(sketch.step[later])
    heading = sketch.step[later] / length
    origin = (sketch.xy[earlier] - sketch.xy[later]) / heading
    step = sketch.step[earlier] / heading
    span = np.sort([origin.real, (origin + step).real], axis=0).clip(0, length)
    keep = (span[1] - span[0] > EXACT) & (abs(step.imag) < _STEEPEST * abs(step.real))
    keep &= sketch.level[later] == sketch.level[earlier]
    later, earlier, origin, step = (each[keep] for each in (later, earlier, origin, step))
    span = span[:, keep]
    shares = (span - origin.real) / step.real
    gaps = abs(origin.imag + shares * step.imag)
    own, hosts = sketch.measure[later] + span, sketch.measure[earlier] + shares * abs(step)
    columns = sketch.owner[later], sketch.owner[earlier], *own, *hosts, *gaps, gaps.max(axis=0)
    rows = np.flatnonzero(columns[-1] <= NOISE)
    rows = rows[np.argsort(own[0][rows], kind="stable")]
    return list(map(Overlap, *(column[rows].tolist() for column in columns)))


class _Cover:
    """Stretches of measure, with those that overlap made one."""

    def __init__(self, runs: Iterable[Overlap] = ()) -> None:
        self._edges: list[float] = []  # A start, an end, a start, and so on.
        for run in runs:
            self.add(run)

    def __contains__(self, measure: float) -> bool:
        return bisect(self._edges, measure) % 2 == 1

    def add(self, run: Overlap) -> None:
        first, last = bisect(self._edges, run.start), bisect(self._edges, run.end)
        self._edges[first:last] = [run.start] * (1 - first % 2) + [run.end] * (1 - last % 2)

    def lacks(self, run: Overlap) -> float:
        """How many metres of the run are outside."""
        first, last = bisect(self._edges, run.start), bisect(self._edges, run.end)
        cuts = [run.start, *self._edges[first:last], run.end]
        return sum(end - start for start, end in list(pairwise(cuts))[first % 2 :: 2])


def overlaps(sketch: Sketch, bits: Sequence[Overlap]) -> Iterator[Overlap]:
    """Chains bits into the stretches that are drawn twice, and passes over forks."""
    repeated: dict[int, _Cover] = defaultdict(_Cover)
    for line, group in groupby(bits, lambda bit: bit.line):
        own = [b for b in group if (b.host_start + b.host_end) / 2 not in repeated[b.host]]
        taken = repeated[line]
        for exact in (True, False):
            runs = _chained([bit for bit in own if bit.exact or not exact])
            beside = _Cover(runs)
            for run in sorted(runs, key=lambda run: -run.length):
                new = taken.lacks(run)
                if new <= (EXACT if exact else min(_SHORTEST, run.length / 2)):
                    continue
                if new > (_TANGENT if exact else _LONGEST_FORK) or (
                    _is_long(sketch, run, 2 * NEAR if exact else _ONWARD)
                    and not _is_fork(sketch, run, beside)
                ):
                    taken.add(run)
                    yield run


def _chained(bits: Sequence[Overlap]) -> list[Overlap]:
    runs: list[Overlap] = []
    growing: list[Overlap] = []
    for bit in bits:
        runs += [run for run in growing if bit.start - run.end > 2 * NOISE]
        growing = [run for run in growing if bit.start - run.end <= 2 * NOISE]
        for index, run in enumerate(growing):
            drift = abs(bit.host_start - run.host_end) - abs(bit.start - run.end)
            if (run.host, run.same_way) == (bit.host, bit.same_way) and abs(drift) <= 2 * NOISE:
                last = max(run, bit, key=lambda each: each.end)
                widest = max(run.widest, bit.widest)
                growing[index] = run._replace(
                    end=last.end, host_end=last.host_end, end_gap=last.end_gap, widest=widest
                )
                break
        else:
            growing.append(bit)
    return runs + growing


def _is_long(sketch: Sketch, run: Overlap, enough: float) -> bool:
    """Whether it is this long, or is most of either line."""
    spans = sketch.span(run.line), sketch.span(run.host)
    return run.length >= min(enough, *(0.8 * (end - start) for start, end in spans))


def _is_fork(sketch: Sketch, run: Overlap, beside: _Cover) -> bool:
    """Whether the lines drift apart. A copy ends, or turns off at a corner."""
    (start, end), (host_start, host_end) = sketch.span(run.line), sketch.span(run.host)
    for sign, own, host, gap, other_gap in (
        (-1, run.start, run.host_start, run.start_gap, run.end_gap),
        (1, run.end, run.host_end, run.end_gap, run.start_gap),
    ):
        host_sign = sign if run.same_way else -sign
        left = end - own if sign > 0 else own - start
        host_left = host_end - host if host_sign > 0 else host - host_start
        if abs(own - host) <= 2 * _SHORTEST:  # The line turns round here.
            continue
        wedge = other_gap <= EXACT and gap == run.widest > max(NEAR, _WEDGE * run.length)
        if wedge and run.length < _TANGENT:
            return True
        step = min(_ONWARD, left, host_left)
        beyond = own + sign * step
        if step > _SHORTEST:
            apart = abs(sketch.at(beyond) - sketch.at(host + host_sign * step))
            if apart >= gap + _PARTING * step:
                continue
            if beyond not in beside:
                return True
        if wedge and max(left, host_left) > _SHORTEST:
            return True
    return False
