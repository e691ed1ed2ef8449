"""The best starts for a chain of blocks with windows: an isotonic regression, on one heap."""

import numpy as np

from solver.gritting.timing.block import FLAT, choose, window_cost
from solver.jit.kernels import Array, inlined, kernel


@inlined
def push(heap: Array, size: int, time: float, weight: float) -> int:
    if weight == 0:
        return size
    hole = size
    while hole > 0 and heap[(hole - 1) >> 1].time < time:
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole].time, heap[hole].weight = time, weight
    return size + 1


@inlined
def _drop_latest(heap: Array, last: int) -> None:
    hole, child = 0, 1
    while child < last:
        child += heap[child + 1].time > heap[child].time
        if heap[child].time <= heap[last].time:
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = heap[last]


@inlined
def end_block(heap: Array, size: int, rising: float, centred: bool) -> tuple[int, float]:
    """Drop the breakpoints past the least cost. Returns the heap's size, and the best shift."""
    last = np.inf
    while size > 0 and rising > 0:
        last, weight = heap[0].time, heap[0].weight
        if weight > rising * (1 + FLAT):
            heap[0].weight -= rising
            break
        rising = rising - weight if rising > weight * (1 + FLAT) else 0.0
        size -= 1
        _drop_latest(heap, size)
    return size, choose(heap[0].time if size > 0 else -np.inf, last, centred)


@kernel
def shift_chain(chain: Array, heap: Array, earliest: float, latest: float, centred: bool) -> float:
    """Set each link's shift, and return the cost.

    The heap holds the breakpoints of the least cost so far, as a function of the latest shift.
    """
    size, rising = 0, 0.0
    for index in range(len(chain)):
        link = chain[index]
        size = push(heap, size, link.opens, link.early)
        size = push(heap, size, link.closes, link.late)
        rising += link.late
        link.shift = np.inf
        if index + 1 < len(chain) and not chain[index + 1].pause:
            continue
        size, link.shift = end_block(heap, size, rising, centred)
        rising = 0.0
    cost, shift = 0.0, latest
    for index in range(len(chain) - 1, -1, -1):
        shift = max(min(shift, chain[index].shift), earliest)
        chain[index].shift = shift
        cost += window_cost(chain[index], shift)
    return cost
