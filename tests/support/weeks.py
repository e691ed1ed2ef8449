"""Tiny periodic scenarios, and their rules written again without the solver."""

import heapq
import math
from functools import cache
from itertools import pairwise, permutations, product
from random import Random

import pytest

from solver.periodic.model import Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
from solver.periodic.schedules import combinations, visits
from stormroute.kinds.gritting.generate import grid
from stormroute.scenario import PeriodicScenario


def tiny_week(seed):
    """A ring with chords and one-way streets; the seed picks the class, turns and a deadline."""
    random = Random(seed)
    ends = [(n, (n + 1) % 5) for n in range(5)] + [random.sample(range(5), 2) for _ in range(2)]
    required, streets = random.sample(range(7), 4), []
    for number, (origin, target) in enumerate(ends):
        service = PeriodicService(
            frequency=random.choice((1, 1, 2, 2, 3)),
            demand=random.randint(1, 3),
            time_per_unit=random.choice((0, 0.5)),
            cost_per_unit=random.choice((0, 1)),
        )
        streets.append(
            PeriodicStreet(
                f"s{number}",
                str(origin),
                str(target),
                random.randint(1, 9),
                two_way=random.random() < 0.6,
                service=service if number in required else None,
            )
        )
    builds_up = seed % 3 > 0
    horizon = Horizon(
        4, (1, 2, 4), seed % 3 != 1, builds_up, (1, 0.5, 1, 1.5) if builds_up else None
    )
    u_turns = [(s.id, s.target, s.id) for s in streets if s.two_way and seed % 2]
    fleet = PeriodicFleet("0", 12 if builds_up else 4, deadline=45 if seed % 4 < 2 else None)
    return PeriodicScenario(
        streets=tuple(streets), fleet=fleet, horizon=horizon, forbidden_turns=tuple(u_turns)
    )


def ways(street):
    along = (street.id, street.origin, street.target)
    return [along, (street.id, street.target, street.origin)][: 1 + street.two_way]


def brute_force(town):
    """The least vehicles and cost over all days, partitions, orders and directions."""
    streets = {street.id: street for street in town.streets}
    depot = (None, town.fleet.depot, town.fleet.depot)

    @cache
    def drive(before, after):
        queue, seen = [(0, 0, before)], set()
        while queue:
            cost, _, (street, _, node) = heapq.heappop(queue)
            if node == after[1] and (street, node, after[0]) not in town.forbidden_turns:
                return cost
            for way in (way for each in town.streets for way in ways(each) if way[1] == node):
                if way not in seen and (street, node, way[0]) not in town.forbidden_turns:
                    seen.add(way)
                    heapq.heappush(queue, (cost + streets[way[0]].time, len(seen), way))
        return math.inf

    @cache
    def trip(stops):
        driving = min(
            sum(drive(*pair) for pair in pairwise((depot, *order, depot)))
            for chosen in product(*(ways(streets[name]) for name, _ in stops))
            for order in permutations(chosen)
        )
        load, time, cost = (sum(visit[part] for _, visit in stops) for part in (1, 2, 3))
        fits = load <= town.fleet.capacity and driving + time <= (town.fleet.deadline or math.inf)
        return driving + cost if fits else math.inf

    @cache
    def day(stops, vehicles):
        if not stops or not vehicles:
            return math.inf if stops else 0
        return min(
            trip(tuple(s for s, inside in zip(stops, (True, *mask), strict=True) if inside))
            + day(
                tuple(s for s, inside in zip(stops[1:], mask, strict=True) if not inside),
                vehicles - 1,
            )
            for mask in product((True, False), repeat=len(stops) - 1)
        )

    choices = [
        [
            [(street.id, visit) for visit in visits(street, town.horizon, days)]
            for days in combinations(street.service, town.horizon)
        ]
        for street in town.streets
        if street.service
    ]
    for vehicles in range(1, len(choices) + 1):
        cost = min(
            sum(
                day(tuple(stop for own in week for stop in own if stop[1].day == today), vehicles)
                for today in town.horizon.open_days
            )
            for week in product(*choices)
        )
        if cost < math.inf:
            return vehicles, pytest.approx(cost)
    return None


def check_rules(town, result):
    """Each trip can be driven, and each street has an allowed combination."""
    legs = [(route.day, leg) for route in result.routes for leg in route.legs]
    streets, load = {street.id: street for street in town.streets}, {}
    for street in (street for street in town.streets if street.service):
        days = tuple(day for day, leg in legs if leg.served and leg.street == street.id)
        assert days in combinations(street.service, town.horizon)
        load |= {(street.id, v.day): v.amount for v in visits(street, town.horizon, days)}
    for route in result.routes:
        assert route.legs[0].origin == route.legs[-1].target == town.fleet.depot
        assert route.legs[-1].end <= (town.fleet.deadline or math.inf)
        carried = sum(load[leg.street, route.day] for leg in route.legs if leg.served)
        assert carried <= town.fleet.capacity
        for leg in route.legs:
            assert (leg.street, leg.origin, leg.target) in ways(streets[leg.street])
        for before, after in pairwise(route.legs):
            assert (before.target, before.end) == (after.origin, after.start)
            assert (before.street, before.target, after.street) not in town.forbidden_turns


def grid_week(seed):
    """A generated grid whose streets to serve need from one to three visits in five days."""
    town, draw = grid(seed, 16), Random(seed)
    streets = tuple(
        PeriodicStreet(
            street.id,
            street.origin,
            street.target,
            street.time,
            service=street.service
            and PeriodicService(draw.randint(1, 3), demand=street.service.demand),
        )
        for street in town.streets
    )
    fleet = PeriodicFleet(town.fleet.depot, 40)
    return PeriodicScenario(streets=streets, fleet=fleet, horizon=Horizon(5))
