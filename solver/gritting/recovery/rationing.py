"""Which passes to serve when the salt on the road and in the depot's vehicles is too little."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from solver.gritting.recovery.jobs import Job
from solver.model import ROUNDING

Work = TypeVar("Work", str, Job)


def ration(
    demands: Mapping[Work, float],
    rooms: Sequence[float],
    current: Sequence[Sequence[Work]],
    may: Callable[[int, Work], bool] = lambda _vehicle, _job: True,
) -> list[list[Work]]:
    """The jobs of each vehicle, among those that it `may` do, packed to leave little demand unmet.

    Vehicles keep their `current` jobs unless packing afresh leaves less.
    """

    def served(shares: list[list[Work]]) -> tuple[float, int]:
        jobs = [job for share in shares for job in share]
        return round(math.fsum(map(demands.__getitem__, jobs)), 6), len(jobs)

    return max(_pack(demands, rooms, current, may), _pack(demands, rooms, (), may), key=served)


def _pack(
    demands: Mapping[Work, float],
    rooms: Sequence[float],
    current: Sequence[Sequence[Work]],
    may: Callable[[int, Work], bool],
) -> list[list[Work]]:
    free, left = [room + ROUNDING for room in rooms], dict(demands)
    shares: list[list[Work]] = [[] for _ in rooms]
    able = {job: [vehicle for vehicle in range(len(rooms)) if may(vehicle, job)] for job in demands}

    def urgency(job: Work) -> tuple[int, float]:
        """A job that few vehicles may do goes first, before others fill them."""
        return -len(able[job]), demands[job]

    def give(vehicle: int, job: Work) -> None:
        shares[vehicle].append(job)
        free[vehicle] -= left.pop(job)

    def fit(job: Work) -> bool:
        """Into the fullest vehicle that has room."""
        fitting = [vehicle for vehicle in able[job] if free[vehicle] >= left[job]]
        if fitting:
            give(min(fitting, key=free.__getitem__), job)
        return bool(fitting)

    def exchange(job: Work) -> bool:
        """For the smallest job whose place it can take. Each exchange uses more salt."""
        smaller = [
            (demands[other], vehicle, other)
            for vehicle in able[job]
            for other in shares[vehicle]
            if ROUNDING < left[job] - demands[other] <= free[vehicle]
        ]
        if smaller:
            demand, vehicle, other = min(smaller)
            shares[vehicle].remove(other)
            free[vehicle] += demand
            left[other] = demand
            give(vehicle, job)
        return bool(smaller)

    for vehicle, jobs in enumerate(current):
        for job in jobs:
            if left.get(job, math.inf) <= free[vehicle] and may(vehicle, job):
                give(vehicle, job)
    for move in (fit, lambda job: fit(job) or exchange(job)):
        while sum(map(move, sorted(left, key=urgency, reverse=True))):
            pass
    return shares
