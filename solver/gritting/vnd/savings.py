"""Clarke and Wright's savings: a route for each street, merged while that gains."""

import math
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes, turn_round
from solver.gritting.encode.problem import Problem, Workspace, count, link_cost, spent
from solver.gritting.timing.evaluate import evaluate, price
from solver.jit.kernels import Array, entry, inlined, kernel, record
from solver.model import ROUNDING

TOUR = record(
    **dict.fromkeys(
        ("size", "first", "last", "version", "partner", "partner_version", "way"), "i8"
    ),
    **dict.fromkeys(("value", "load", "inner", "saving"), "f8"),
    two_way="?",
)
"""`inner` is the least travel between its services, forwards or backwards."""

TURN_MINE, TURN_THEIRS, THEIRS_FIRST = 1, 2, 4
"""The bits of a way to merge two tours."""


class Tours(NamedTuple):
    tours: Array
    following: Array
    draft: Array


@kernel
def _spell(merging: Tours, tour: int, backwards: bool, at: int) -> int:
    task, size = merging.tours[tour].first, merging.tours[tour].size
    for position in range(at, at + size):
        merging.draft[position] = task
        task = merging.following[task >> 1]
    if backwards:
        turn_round(merging.draft, at, at + size - 1)
    end: int = at + size
    return end


@kernel
def _draft(merging: Tours, mine: int, theirs: int, way: int) -> int:
    if way & THEIRS_FIRST:
        middle = _spell(merging, theirs, way & TURN_THEIRS > 0, 1)
        end = _spell(merging, mine, way & TURN_MINE > 0, middle)
    else:
        middle = _spell(merging, mine, way & TURN_MINE > 0, 1)
        end = _spell(merging, theirs, way & TURN_THEIRS > 0, middle)
    merging.draft[end] = merging.draft[0]
    return end - 1


@kernel
def _keep(problem: Problem, work: Workspace, merging: Tours, index: int, size: int) -> None:
    """Make the draft a tour."""
    tour, draft = merging.tours[index], merging.draft
    price = evaluate(problem, work, draft, size)
    tour.size, tour.first, tour.last = size, draft[1], draft[size]
    tour.value, tour.load, tour.two_way = price.value, price.load, True
    tour.version += 1
    tour.saving, tour.partner = np.inf, -1
    forwards = backwards = 0.0
    for position in range(1, size + 1):
        merging.following[draft[position] >> 1] = draft[position + 1]
        tour.two_way &= problem.tasks[draft[position] ^ 1].allowed
        if position < size:
            forwards += link_cost(problem, draft[position], draft[position + 1])
            backwards += link_cost(problem, draft[position + 1] ^ 1, draft[position] ^ 1)
    tour.inner = min(forwards, backwards) if tour.two_way else forwards


@inlined
def _ends(tour: Array, backwards: int) -> tuple[int, int]:
    return (tour.last ^ 1, tour.first ^ 1) if backwards else (tour.first, tour.last)


@kernel
def _find_partner(problem: Problem, work: Workspace, merging: Tours, index: int) -> None:
    rules, mine = problem.rules[0], merging.tours[index]
    mine.saving = rules.min_gain
    mine.partner = index
    count(work, len(merging.tours) // 4)
    for other in range(len(merging.tours)):
        theirs = merging.tours[other]
        if other == index or theirs.size == 0 or mine.size + theirs.size + 2 > len(merging.draft):
            continue
        if mine.load + theirs.load > rules.trip_capacity + ROUNDING:
            continue
        apart = mine.value + theirs.value
        most = apart - mine.inner - theirs.inner - rules.fixed_cost
        count(work, 2)
        for way in range(8):
            if (way & TURN_MINE and not mine.two_way) or (way & TURN_THEIRS and not theirs.two_way):
                continue
            head, tail = _ends(mine, way & TURN_MINE), _ends(theirs, way & TURN_THEIRS)
            if way & THEIRS_FIRST:
                head, tail = tail, head
            links = link_cost(problem, rules.depot, head[0]) + link_cost(problem, head[1], tail[0])
            if most - links - link_cost(problem, tail[1], rules.depot) <= mine.saving:
                continue
            price = evaluate(problem, work, merging.draft, _draft(merging, index, other, way))
            if price.feasible and apart - price.value > mine.saving:
                mine.saving, mine.way = apart - price.value, way
                mine.partner, mine.partner_version = other, theirs.version


@entry
def _merge(problem: Problem, work: Workspace, merging: Tours, streets: Array) -> None:
    """Each tour remembers its best partner, and looks again only if it wins with a stale one."""
    tours, depot = merging.tours, problem.rules[0].depot
    for street in streets:
        task = 2 * street if problem.tasks[2 * street].allowed else 2 * street + 1
        merging.draft[0], merging.draft[1], merging.draft[2] = depot, task, depot
        _keep(problem, work, merging, street, 1)
    while not spent(work):
        best, most = -1, problem.rules[0].min_gain
        for index in range(len(tours)):
            if tours[index].size > 0 and tours[index].saving > most:
                best, most = index, tours[index].saving
        count(work, len(tours) // 8)
        if best < 0:
            return
        partner = tours[best].partner
        if partner < 0 or tours[partner].version != tours[best].partner_version:
            _find_partner(problem, work, merging, best)
        else:
            _keep(problem, work, merging, best, _draft(merging, best, partner, tours[best].way))
            tours[partner].size = 0
            tours[partner].version += 1


def savings(view: Encoded, work: Workspace, streets: Array, vehicles: int) -> list[list[int]]:
    """Routes over some streets for vehicles of one type. Those that do not fit are left out."""
    trips = _trips(view, work, streets)
    allowed = view.problem.tasks["allowed"]
    refills = [task for task in range(view.first_refill, len(allowed), 2) if allowed[task]]
    return (
        _chain(view, work, trips, refills, vehicles) if refills and vehicles else trips[:vehicles]
    )


def _trips(view: Encoded, work: Workspace, streets: Array) -> list[list[int]]:
    """The merged tours, fullest first."""
    draft = np.zeros(view.shape.width, np.int64)
    merging = Tours(np.zeros(view.streets, TOUR), np.zeros(view.streets, np.int64), draft)
    _merge(view.problem, work, merging, streets)
    following, routes = merging.following.tolist(), []
    for tour in merging.tours[np.argsort(-merging.tours["load"], kind="stable")]:
        if tour["size"] > 0:
            routes.append([int(tour["first"])])
            for _ in range(tour["size"] - 1):
                routes[-1].append(following[routes[-1][-1] >> 1])
    return routes


def _chain(
    view: Encoded, work: Workspace, trips: Routes, refills: list[int], vehicles: int
) -> list[list[int]]:
    """In order of their windows, each trip goes to the vehicle where it adds least."""
    opens = view.problem.tasks["opens"]
    routes: list[list[int]] = []

    def value(route: list[int]) -> float:
        return price(view.problem, work, view.whole(view.shape.underway, route))[0]

    for trip in sorted(trips, key=lambda trip: math.fsum(opens[list(trip)]) / len(trip)):
        options = [(value([*trip]), len(routes), [*trip])] * (len(routes) < vehicles)
        for slot, route in enumerate(routes):
            before, longer = value(route), ([*route, refill, *trip] for refill in refills)
            options += [(value(each) - before, slot, each) for each in longer]
        _, slot, route = min(options)
        routes[slot : slot + 1] = [route]
    return routes
