"""Plans as plain values: combining two of them, and sharing one out among threads."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.jit.kernels import Array


class Tour(NamedTuple):
    """A vehicle in use. `start` is its own task if it is on the road, and otherwise the depot."""

    start: int
    tasks: list[int]
    value: float
    kind: int = 0
    """The number of its type."""


def total(tours: Sequence[Tour]) -> float:
    return math.fsum(tour.value for tour in tours)


def called_out(encoded: Encoded, tours: Sequence[Tour]) -> Array:
    """How many of the tours each type drives from its depot."""
    kinds = [tour.kind for tour in tours if tour.start == len(encoded.ways)]
    return np.bincount(np.array(kinds, np.int64), minlength=len(encoded.views))


def spares(encoded: Encoded, tours: Sequence[Tour]) -> Array:
    """How many vehicles of each type the tours leave unused. Below 0, they use too many."""
    kinds = np.array(encoded.kinds[encoded.shape.underway :], np.int64)
    return np.bincount(kinds, minlength=len(encoded.views)) - called_out(encoded, tours)


def recombine(encoded: Encoded, old: Sequence[Tour], new: Sequence[Tour]) -> list[Tour]:
    """The best of two feasible plans, region by region. A region with no gain stays as it was.

    A region is a least set of old routes that serves the same streets, with the same vehicles on
    the road, as some set of new routes.
    """
    depot, min_gain = len(encoded.ways), encoded.problem.rules[0]["min_gain"]

    def keys(tour: Tour) -> list[int]:
        return encoded.served(tour.tasks) + [tour.start] * (tour.start != depot)

    owner = {key: index for index, tour in enumerate(old) for key in keys(tour)}
    region = list(range(len(old)))
    anchors = []
    for tour in new:
        joined = {region[index] for index in set(map(owner.__getitem__, keys(tour)))}
        anchors.append(anchor := min(joined))
        if len(joined) > 1:
            region = [anchor if each in joined else each for each in region]
    sides: dict[int, tuple[list[Tour], list[Tour]]] = defaultdict(lambda: ([], []))
    for index, tour in enumerate(old):
        sides[region[index]][0].append(tour)
    for anchor, tour in zip(anchors, new, strict=True):
        sides[region[anchor]][1].append(tour)

    def better(was: Sequence[Tour], now: Sequence[Tour]) -> Sequence[Tour]:
        return now if total(now) < total(was) - min_gain else was

    child = [tour for was, now in sides.values() for tour in better(was, now)]
    return child if spares(encoded, child).min() >= 0 else list(better(old, new))


def split(
    encoded: Encoded, tours: Sequence[Tour], parts: int, draw: np.random.Generator
) -> list[list[Tour]]:
    """Groups of routes that are near each other, with about as many streets in each."""
    if parts == 1:
        return [list(tours)]
    cost, types = encoded.problem.cost, [view.problem.tasks for view in encoded.views]
    served = [tour.tasks or [len(encoded.ways)] for tour in tours]
    sizes = np.array([len(route) for route in served])
    every = np.concatenate(served)
    one, two = (
        np.min([cost[tasks["row"][pole], tasks["column"][every]] for tasks in types], axis=0)
        for pole in draw.choice(every, 2)
    )
    leaning = np.add.reduceat(one - two, np.cumsum(sizes) - sizes) / sizes
    order = np.argsort(leaning, kind="stable")
    first = parts // 2
    cut = int(np.argmin(np.abs(np.cumsum(sizes[order]) - len(every) * first / parts))) + 1
    cut = min(max(cut, first), len(tours) - (parts - first))
    ordered = [tours[index] for index in order]
    return split(encoded, ordered[:cut], first, draw) + split(
        encoded, ordered[cut:], parts - first, draw
    )


def assign(encoded: Encoded, tours: Sequence[Tour]) -> list[list[int]]:
    """Give the tours slots of their types, so that parked vehicles keep most of their streets."""
    depot, underway = len(encoded.ways), encoded.shape.underway
    routes = {tour.start - depot - 1: tour.tasks for tour in tours if tour.start != depot}
    fresh = dict(enumerate(tour for tour in tours if tour.start == depot))
    parked = {
        street: slot for slot, r in enumerate(encoded.current) for street in encoded.served(r)
    }
    shared = Counter((parked.get(t >> 1, -1), index) for index, r in fresh.items() for t in r.tasks)
    for (slot, index), _ in shared.most_common():
        is_free = slot >= underway and slot not in routes
        if is_free and index in fresh and fresh[index].kind == encoded.kinds[slot]:
            routes[slot] = fresh.pop(index).tasks
    for kind in range(len(encoded.views)):
        free = [
            slot for slot, own in enumerate(encoded.kinds) if own == kind and slot not in routes
        ]
        new = (tour.tasks for tour in fresh.values() if tour.kind == kind)
        routes |= dict(zip(free, new, strict=False))
    return [routes.get(slot, []) for slot in range(max(routes, default=-1) + 1)]
