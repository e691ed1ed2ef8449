"""Which streets to serve when the salt on the road and in the depot's vehicles is too little."""

import math
from collections.abc import Mapping, Sequence

from solver.model import ROUNDING

Shares = list[list[str]]


def ration(
    demands: Mapping[str, float], rooms: Sequence[float], current: Sequence[Sequence[str]]
) -> Shares:
    """The streets of each vehicle, packed to leave little demand unmet.

    Vehicles keep their `current` streets unless packing afresh leaves less.
    """

    def served(shares: Shares) -> tuple[float, int]:
        streets = [street for share in shares for street in share]
        return round(math.fsum(map(demands.__getitem__, streets)), 6), len(streets)

    return max(_pack(demands, rooms, current), _pack(demands, rooms, ()), key=served)


def _pack(
    demands: Mapping[str, float], rooms: Sequence[float], current: Sequence[Sequence[str]]
) -> Shares:
    free, left = [room + ROUNDING for room in rooms], dict(demands)
    shares: Shares = [[] for _ in rooms]

    def give(vehicle: int, street: str) -> None:
        shares[vehicle].append(street)
        free[vehicle] -= left.pop(street)

    def fit(street: str) -> bool:
        """Into the fullest vehicle that has room."""
        fitting = [vehicle for vehicle, room in enumerate(free) if room >= left[street]]
        if fitting:
            give(min(fitting, key=free.__getitem__), street)
        return bool(fitting)

    def exchange(street: str) -> bool:
        """For the smallest street whose place it can take. Each exchange uses more salt."""
        smaller = [
            (demands[other], vehicle, other)
            for vehicle, share in enumerate(shares)
            for other in share
            if ROUNDING < left[street] - demands[other] <= free[vehicle]
        ]
        if smaller:
            demand, vehicle, other = min(smaller)
            shares[vehicle].remove(other)
            free[vehicle] += demand
            left[other] = demand
            give(vehicle, street)
        return bool(smaller)

    for vehicle, streets in enumerate(current):
        for street in streets:
            if left.get(street, math.inf) <= free[vehicle]:
                give(vehicle, street)
    for move in (fit, lambda street: fit(street) or exchange(street)):
        while sum(map(move, sorted(left, key=left.__getitem__, reverse=True))):
            pass
    return shares
