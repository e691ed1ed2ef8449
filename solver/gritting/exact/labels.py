"""Extending partial routes by one street.

A label is one linear piece of a partial route's reduced cost, as a function of the time at which
its last service starts. Nobody may wait, so labels are compared at equal times only: a label gives
up the times at which another, with the same streets and the same last service, is no dearer.
"""

from typing import NamedTuple

import numpy as np

from solver.gritting.exact.completion import Bounds
from solver.jit.kernels import Array, entry, inlined, record

LABEL = record(
    first="f8",  # the times for which it holds
    last="f8",
    cost="f8",  # at `first`
    slope="f8",
    rebate="f8",  # added to `cost` when labels are compared
    load="f8",
    estimate="f8",  # no route that begins like this costs less; infinite once dominated
    key="u8",  # a hash of its items
    node="i4",
    room="i4",  # the weight that still fits
    parent="i4",
    next="i4",  # in its slot of the hash table
)
TOLL = record(one="i8", other="i8", cost="f8")
"""Paid on serving a street, by a route that already has exactly one of two items."""


class Level(NamedTuple):
    """Labels with equally many streets, and their items as rows of bits."""

    labels: Array
    items: Array


class Prices(NamedTuple):
    nodes: Array
    pieces: Array
    cost: Array
    rebates: Array
    """The part of `cost` that must not count when labels are compared."""
    step: Array
    keys: Array
    tolls: Array
    first_toll: Array
    capacity: float
    threshold: float
    """Only routes that cost at most this are wanted."""


@inlined
def _has(items: Array, item: int) -> int:
    return int(items[item >> 6] >> (item & 63)) & 1


@inlined
def _below(cost: float, slope: float, first: float, last: float) -> tuple[float, float]:
    """Where a line with this cost at `first` is at most 0. If nowhere, the ends are crossed."""
    at_last = cost + slope * (last - first)
    if cost > 0 and at_last > 0:
        return np.inf, -np.inf
    if cost <= 0 and at_last <= 0:
        return first, last
    crossing = min(max(first - cost / slope, first), last)
    return (first, crossing) if cost <= 0 else (crossing, last)


@inlined
def _narrow(label: Array, first: float, last: float) -> None:
    label.cost += label.slope * (first - label.first)
    label.first, label.last = first, last


@inlined
def _bucket(bounds: Bounds, time: float) -> int:
    return int(min(max((time - bounds.begins) / bounds.width, 0.0), bounds.rest.shape[2] - 1))


@inlined
def _promising(bounds: Bounds, state: int, label: Array, threshold: float) -> bool:
    """Narrow a label to the times from which a route may end within the threshold."""
    rest, later = bounds.rest[label.room, state], bounds.later[label.room, state]
    at_last = label.cost + label.slope * (label.last - label.first)
    final = _bucket(bounds, label.last)
    first, last, estimate, start = np.inf, -np.inf, np.inf, label.first
    for bucket in range(_bucket(bounds, start), final + 1):
        cost = label.cost + label.slope * (start - label.first)
        if min(cost, at_last) + later[bucket] > threshold:
            break
        edge = bounds.begins + bounds.width * (bucket + 1)
        end = label.last if bucket == final else min(max(edge, start), label.last)
        least = cost + min(label.slope * (end - start), 0.0) + rest[bucket]
        if least <= threshold:
            since, until = _below(cost + rest[bucket] - threshold, label.slope, start, end)
            first, last, estimate = min(first, since), max(last, until), min(estimate, least)
        start = end
    if first > last:
        return False
    _narrow(label, first, last)
    label.estimate = estimate
    return True


@inlined
def _yield_to(label: Array, rival: Array) -> None:
    """Give up the times at either end at which the rival is no dearer."""
    first, last = max(label.first, rival.first), min(label.last, rival.last)
    if first > last:
        return
    excess = rival.rebate - label.rebate + rival.cost + rival.slope * (first - rival.first)
    excess -= label.cost + label.slope * (first - label.first)
    since, until = _below(excess - 1e-13 * abs(label.cost), rival.slope - label.slope, first, last)
    if since <= label.first and until >= label.last:
        label.estimate = np.inf
    elif since <= label.first:
        _narrow(label, until, label.last)
    elif until >= label.last:
        label.last = since


@inlined
def _admit(level: Level, slots: Array, index: int) -> bool:
    label = level.labels[index]
    slot = (np.int64(label.key >> np.uint64(1)) + label.node) & (len(slots) - 1)
    for winning in range(2):
        other = slots[slot]
        while other >= 0:
            rival = level.labels[other]
            alike = rival.key == label.key and rival.node == label.node and rival.estimate < np.inf
            for word in range(level.items.shape[1] if alike else 0):
                alike &= level.items[other, word] == level.items[index, word]
            if alike and winning:
                _yield_to(rival, label)
            elif alike:
                _yield_to(label, rival)
                if label.estimate == np.inf:
                    return False
            other = rival.next
    label.next, slots[slot] = slots[slot], index
    return True


@entry
def extend(
    prices: Prices,
    bounds: Bounds,
    old: Level,
    start: int,
    stop: int,
    new: Level,
    slots: Array,
    size: int,
) -> tuple[int, int]:
    """Extend some labels, while there is space. Returns the next to extend, and the new size."""
    services, bits = bounds.near.shape
    for index in range(start, stop):
        if size + len(prices.pieces) > len(new.labels):
            return index, size
        parent, items = old.labels[index], old.items[index]
        lowest = parent.cost + min(parent.slope * (parent.last - parent.first), 0.0)
        for after in range(services):
            node = prices.nodes[after]
            room, load = parent.room - bounds.weights[after], parent.load + node.demand
            if room < 0 or load > prices.capacity or _has(items, node.item):
                continue
            while bounds.loads[room] > prices.capacity - load:
                room -= 1
            state = after << bits
            for bit in range(bits):
                state |= _has(items, bounds.near[after, bit]) << bit
            drive, step = prices.cost[parent.node, after], prices.step[parent.node, after]
            first, last = parent.first + step, parent.last + step
            spare = prices.threshold - lowest - bounds.later[room, state, _bucket(bounds, first)]
            if not drive <= spare:
                continue
            for toll in prices.tolls[
                prices.first_toll[node.item] : prices.first_toll[node.item + 1]
            ]:
                if _has(items, toll.one) != _has(items, toll.other):
                    drive += toll.cost
            if drive > spare:
                continue
            since = first
            for piece in prices.pieces[node.first : node.last + 1]:
                if piece.until <= since and piece.until < last:
                    continue
                label = new.labels[size]
                label.first, label.last = since, min(last, piece.until)
                label.cost = parent.cost + parent.slope * (since - first) + drive
                label.cost += piece.cost + piece.slope * (since - piece.time)
                label.slope, label.room = parent.slope + piece.slope, room
                if _promising(bounds, state, label, prices.threshold):
                    label.node, label.load, label.parent = after, load, index
                    label.rebate = parent.rebate + prices.rebates[parent.node, after]
                    label.key = parent.key ^ prices.keys[node.item]
                    for word in range(len(items)):
                        new.items[size, word] = items[word]
                    new.items[size, node.item >> 6] |= 1 << (node.item & 63)
                    size += _admit(new, slots, size)
                if piece.until >= last:
                    break
                since = piece.until
    return stop, size
