"""Problems that `exact` covers, and a brute force that is quick enough for eight streets."""

import math
import random

import numpy as np
from msgspec.structs import replace

from solver.roads.graph import passes
from tests.support.problems import Case, random_case

HORIZON = 400
"""Later than any best route of these problems ends."""


def covered_case(seed, services, **options):
    """A random case with no waiting."""
    case = random_case(seed, services, **options)
    return Case(case.streets, replace(case.fleet, waiting=False), case.situation)


def tight_case(seed, services):
    """Short routes, dear vehicles and few of them, which makes the relaxation fractional."""
    draw, case = random.Random(seed), covered_case(seed, services)
    demand = sum(street.service.demand for street in case.streets if street.service)
    capacity = draw.choice([5, 6, 7, 9, 12])
    vehicles = math.ceil(demand / capacity) + len(case.situation.underway) + draw.randint(0, 1)
    fleet = replace(
        case.fleet,
        capacity=capacity,
        vehicles=max(vehicles, 1),
        fixed_cost=draw.choice([0, 7, 30]),
        deadline=draw.choice([None, 35, 45, 70]),
    )
    return Case(case.streets, fleet, case.situation)


def route_costs(case, vehicle):
    """The cheapest route for each set of streets, as bits, over all orders, ways and whole times.

    Routes that have served the same streets and stand at one junction at one time are merged.
    """
    fleet, streets = case.fleet, [case.by_id[name] for name in case.situation.streets]
    timing = [np.array([case.timing_cost(s.id, time) for time in range(HORIZON)]) for s in streets]
    ready = max(vehicle.ready if vehicle else 0, case.situation.earliest)
    start = np.full(HORIZON, math.inf)
    start[ready : ready + 1 if vehicle else None] = 0 if vehicle else fleet.fixed_cost
    standing = [{} for _ in range(1 << len(streets))]
    standing[0][case.end(vehicle.last) if vehicle else fleet.depot] = start
    best = [math.inf] * len(standing)

    def later(costs, time):
        return np.concatenate([np.full(time, math.inf), costs])[:HORIZON]

    for served, places in enumerate(standing):
        load = sum(s.service.demand for bit, s in enumerate(streets) if served >> bit & 1)
        if load + (vehicle.load if vehicle else 0) > fleet.capacity:
            continue
        for node, costs in places.items():
            travel, drive = divmod(case.links[node][fleet.depot], 1000)
            home = later(costs, drive)[: (fleet.deadline or HORIZON) + 1]
            best[served] = min(best[served], travel + home.min())
            for bit, street in enumerate(streets):
                for way in () if served >> bit & 1 else passes(street):
                    travel, drive = divmod(case.links[node][way.origin], 1000)
                    done = later(later(costs, drive) + travel + timing[bit], street.service_time)
                    onward, end = standing[served | 1 << bit], case.end(way)
                    onward[end] = np.minimum(onward.get(end, math.inf), done)
    return best if vehicle else [0, *best[1:]]


def optimum(case):
    """As `Case.optimum`: the best of all ways to share out the streets."""
    underway, streets = case.situation.underway, len(case.situation.streets)
    fresh = streets if case.fleet.vehicles is None else case.fleet.vehicles - len(underway)
    sets = np.arange(1 << streets)
    best = np.where(sets, math.inf, 0)
    for own in [*(route_costs(case, v) for v in underway), *[route_costs(case, None)] * fresh]:
        splits = best[sets[:, None] ^ sets] + own
        best = np.where(sets[:, None] & sets == sets, splits, math.inf).min(axis=1)
    return best[-1]
