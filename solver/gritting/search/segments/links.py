"""The cost and time from one task to the next, with no table of all pairs.

Each task lists its nearest successors and predecessors. Any other link is searched for only if its
lower bound leaves it worth having, and is then remembered for a while.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.jit.kernels import Array, by_field, inlined, kernel, record
from solver.roads.landmarks import UNKNOWN, Finder, cheapest, lower_bound

NEIGHBOURS = 24
"""How many successors, and how many predecessors, each task lists."""
NEAREST = 8
"""So many of them are looked through before any bound is worked out."""
LOOK_FURTHER = 1.2
"""A search for a link goes this far past what it may cost, so that it is seldom repeated."""
REMEMBERED = 32
"""The room for other links, for each task."""
SETTLE_STEPS = 8
"""The work of settling one vertex."""

SUCCESSORS, PREDECESSORS = 0, 1
KNOWN = record(before="i4", after="i4", cost="f8", time="f8")
UNITS = record(
    pace="f8",  # the mean time for a unit of cost, to guess the time of an unknown link
    depot="i8",
    per_unit="f8",  # the scenario's cost for one of the graph's whole numbers
    unreachable="f8",
    cost_factor="f8",
    switch="f8",  # the cost of switching the spreader on
    one_way="?",  # whether routes finish away from the depot
)


class NearLinks(NamedTuple):
    near: Array
    """By side (`SUCCESSORS` or `PREDECESSORS`) and task, the nearest tasks that serve a street."""
    ends: Array
    known: Array
    """Far links that have been searched for, by a hash of their tasks."""
    units: Array
    finder: Finder


class MixedLinks(NamedTuple):
    """The first type's links, and then the same arrays with a row for each type."""

    near: Array
    ends: Array
    known: Array
    units: Array
    finder: Finder
    by_type: NearLinks


def _links_of(links: NearLinks, kind: int) -> NearLinks:
    mixed: Array = links
    every, (first_edge, edges, potentials, visited, heap, counts) = (
        mixed.by_type,
        mixed.by_type.finder,
    )
    finder = Finder(first_edge[kind], edges[kind], potentials[kind], visited, heap, counts)
    return NearLinks(
        every.near[kind], every.ends[kind], every.known[kind], every.units[kind], finder
    )


@by_field("by_type", _links_of)
def links_of(links: NearLinks, kind: int) -> NearLinks:
    """The links of one type."""
    return links


def new_links(encoded: Encoded, threads: int) -> tuple[list[NearLinks], int]:
    """One for each thread, and the work of listing the neighbours."""
    every, works = zip(*map(_type_links, encoded.views), strict=True)
    return for_threads(every, threads), SETTLE_STEPS * sum(works)


def for_threads(every: Sequence[NearLinks], threads: int) -> list[NearLinks]:
    """The links of all the types together, with each thread's own space and memory."""
    shared = _stacked(every) if len(every) > 1 else every[0]
    links = []
    for _ in range(threads):
        finder = shared.finder
        visited, heap, counts = map(np.zeros_like, (finder.visited, finder.heap, finder.counts))
        finder = finder._replace(visited=visited, heap=heap, counts=counts)
        own = shared._replace(known=np.zeros(shared.known.shape, KNOWN), finder=finder)
        if len(every) > 1:
            mixed = cast(NearLinks, MixedLinks._make((*own, own)))
            own = cast(NearLinks, MixedLinks._make((*links_of(mixed, 0), own)))
        links.append(own)
    return links


def _type_links(view: Encoded) -> tuple[NearLinks, int]:
    landmarks, depot, network = view.landmarks, len(view.ways), view.network
    assert landmarks is not None
    ends = view.ends.copy()
    ends[:, np.flatnonzero(~view.problem.tasks["allowed"][:depot])] = -1
    onward, forward_work = landmarks.nearest(ends[0], ends[1, :depot], NEIGHBOURS)
    back, backward_work = landmarks.nearest(ends[1], ends[0, :depot], NEIGHBOURS, backward=True)
    edges, factor = network.graph.edges, network.driving.cost_factor
    pace = math.fsum(edges["time"]) / (math.fsum(edges["cost"]) / network.unit or 1.0)
    one_way = landmarks.between(ends[0, depot : depot + 1], ends[1, depot : depot + 1])[0][0] > 0
    costs = (1 / network.unit, network.unreachable, factor, network.driving.switch_cost)
    units = np.array([(pace, depot, *costs, one_way)], UNITS)
    known = np.zeros(1 << (REMEMBERED * ends.shape[1]).bit_length(), KNOWN)
    links = NearLinks(np.stack([onward, back]), view.ends, known, units, landmarks.finder())
    return links, forward_work + backward_work


def _stacked(every: Sequence[NearLinks]) -> NearLinks:
    """Each array with a row for each type. The types share the space for a search."""

    def rows(arrays: Sequence[Array]) -> Array:
        table = np.zeros((len(arrays), *max(array.shape for array in arrays)), arrays[0].dtype)
        for row, array in zip(table, arrays, strict=True):
            row[: len(array)] = array
        return table

    *arrays, finders = zip(*every, strict=True)
    *graphs, visited, heaps, counts = zip(*finders, strict=True)
    space = (max(visited, key=len), max(heaps, key=len), counts[0])
    near, ends, _, units = arrays
    known = np.zeros((len(every), len(every[0].known)), KNOWN)
    first_edge, edges, potentials = map(rows, graphs)
    finder = Finder(first_edge, edges, potentials, *space)
    return NearLinks(rows(near), rows(ends), known, rows(units), finder)


@inlined
def _runs_on(finder: Finder, source: int, goal: int) -> bool:
    """Whether one service may follow another without the switch that their bound includes."""
    found = False
    for index in range(finder.first_edge[source], finder.first_edge[source + 1]):
        found |= finder.edges[index].head == goal
    return found


@kernel
def _far_link(
    links: NearLinks, meter: Array, before: int, after: int, most: float, exact: bool
) -> tuple[float, float]:
    units, source, goal = links.units[0], links.ends[0, before], links.ends[1, after]
    if units.one_way and before == after == units.depot:  # A vehicle with no route stays put.
        return 0.0, 0.0
    bound = lower_bound(links.finder.potentials, source, goal) * units.per_unit
    meter[0].steps += 3
    if units.switch > 0 and bound - units.switch <= most and _runs_on(links.finder, source, goal):
        bound = max(bound - units.switch, 0.0)
    if bound > most:
        return bound, UNKNOWN
    radius = links.near[SUCCESSORS, before, NEIGHBOURS - 1].cost
    if after < units.depot and bound <= radius * 1.000001:
        for index in range(NEIGHBOURS):
            near = links.near[SUCCESSORS, before, index]
            if near.item == after:
                return float(near.cost), near.time
        bound = min(max(bound, radius), units.unreachable)
    known = links.known[((before * 0x9E3779B1 + after) * 0x2545F491 >> 20) & (len(links.known) - 1)]
    meter[0].steps += 4
    if known.before == before + 1 and known.after == after:
        if known.time != UNKNOWN:
            return known.cost, known.time
        bound = known.cost
    if bound > most or not exact:
        return bound, UNKNOWN
    settled = links.finder.counts[1]
    cost, time = cheapest(links.finder, source, goal, LOOK_FURTHER * most / units.per_unit)
    known.before, known.after = before + 1, after
    known.cost, known.time = (
        min(cost * units.per_unit, units.unreachable),
        min(time, units.unreachable),
    )
    meter[0].steps += SETTLE_STEPS * (links.finder.counts[1] - settled)
    return known.cost, known.time


@inlined
def link(
    links: NearLinks, meter: Array, before: int, after: int, most: float, exact: bool
) -> tuple[float, float]:
    """A link's cost and time, or else a lower bound on the cost and `UNKNOWN`.

    Only if it is to be `exact`, and costs at most `most`, is an unknown link searched for.
    """
    if after < links.units[0].depot:
        for index in range(NEAREST):
            near = links.near[SUCCESSORS, before, index]
            if near.item == after:
                return float(near.cost), near.time
            if near.cost > most:
                return float(near.cost), UNKNOWN
    return _far_link(links, meter, before, after, most, exact)
