"""Small random problems for the solver, and slow, plain ways to solve them."""

import itertools
import math
import random
from dataclasses import dataclass

import networkx
from hypothesis import strategies
from msgspec.structs import replace

from solver.gritting.router import Router
from solver.gritting.situation import Situation, Underway
from solver.model import REFILL, Fleet, Pass, Refill, Service, Street, Timing
from solver.roads.graph import passes

seeds = strategies.integers(0, 10**9)


@dataclass
class Case:
    """All times are whole numbers, so trying every whole time finds the best."""

    streets: list
    fleet: Fleet
    situation: Situation

    def __post_init__(self):
        self.router = Router(self.streets, self.fleet, Timing())
        self.by_id = {street.id: street for street in self.streets}
        graph = networkx.MultiDiGraph()
        for street in self.streets:
            for way in passes(street):
                graph.add_edge(way.origin, self.end(way), weight=1000 * street.cost + street.time)
        self.links = dict(networkx.all_pairs_dijkstra_path_length(graph))

    def end(self, way):
        if way.street == REFILL:
            return way.origin
        street = self.by_id[way.street]
        return street.target if way.origin == street.origin else street.origin

    def timing_cost(self, street, time):
        service = self.by_id[street].service
        if service.curve:
            pieces = list(itertools.pairwise(service.curve))
            (t0, c0), (t1, c1) = next((p for p in pieces if time <= p[1][0]), pieces[-1])
            return c0 + (c1 - c0) * (time - t0) / (t1 - t0)
        if service.window is None:
            return 0
        opens, closes = service.window
        return service.early * max(0, opens - time) + service.late * max(0, time - closes)

    def route_cost(self, ways, vehicle=None):
        """Travel, fixed and timing costs, trying every time. Infinite if a rule is broken."""
        fleet = self.fleet
        if not ways and vehicle is None:
            return 0
        node = self.end(vehicle.last) if vehicle else fleet.depot
        ready = max(vehicle.ready if vehicle else 0, self.situation.earliest)
        total, load = (0, vehicle.load) if vehicle else (fleet.fixed_cost, 0)
        free, standing = {ready: 0}, vehicle is None or vehicle.last.street == REFILL
        for way in ways:
            if fleet.waiting or standing:
                times = range(min(free), max(max(free) + 1, 70))
                costs = itertools.accumulate((free.get(time, math.inf) for time in times), min)
                free = dict(zip(times, costs, strict=True))
            travel, drive = divmod(self.links[node][way.origin], 1000)
            total, node, standing = total + travel, self.end(way), way.street == REFILL
            if standing:
                free, load = {t + drive + fleet.refill.time: cost for t, cost in free.items()}, 0
                continue
            street = self.by_id[way.street]
            free = {
                time + drive + street.service_time: cost + self.timing_cost(street.id, time + drive)
                for time, cost in free.items()
            }
            if (load := load + street.service.demand) > fleet.capacity:
                return math.inf
        travel, drive = divmod(self.links[node][fleet.depot], 1000)
        in_time = [cost for time, cost in free.items() if time + drive <= (fleet.deadline or 1e9)]
        return total + travel + min(in_time, default=math.inf)

    def steps_to(self, street):
        """Each way to serve a street, with or without a refill before it."""
        nodes = self.fleet.refill.nodes if self.fleet.refill else ()
        refills = [(), *((Pass(REFILL, node),) for node in nodes)]
        return [(*refill, way) for refill in refills for way in passes(self.by_id[street])]

    def optimum(self):
        """The cheapest plan's cost, trying every order, direction and share of the streets."""
        streets = list(self.situation.streets)
        sizes = range(len(streets) + 1)
        groups = [frozenset(g) for size in sizes for g in itertools.combinations(streets, size)]

        def cheapest(group, vehicle):
            return min(
                self.route_cost(list(itertools.chain(*steps)), vehicle)
                for order in itertools.permutations(group)
                for steps in itertools.product(*map(self.steps_to, order))
            )

        underway = list(self.situation.underway)
        fresh = {group: cheapest(group, None) for group in groups}
        tables = [{group: cheapest(group, vehicle) for group in groups} for vehicle in underway]
        tables += [fresh] * ((self.fleet.vehicles or 9) - len(underway))
        best = {group: math.inf if group else 0 for group in groups}
        for table in tables:
            best = {
                g: min(best[g - own] + table[own] for own in groups if own <= g) for g in groups
            }
        return best[frozenset(streets)]

    def driven_cost(self, routes):
        """What timed routes cost, in the terms of `route_cost`. It checks their rules."""
        served = [drive.street for route in routes for drive in route if drive.served]
        assert sorted(served) == sorted(self.situation.streets)
        total = 0
        for route, vehicle in itertools.zip_longest(routes, self.situation.underway):
            node = self.end(vehicle.last) if vehicle else self.fleet.depot
            clock = max(vehicle.ready if vehicle else 0, self.situation.earliest)
            load = vehicle.load if vehicle else 0
            total += self.fleet.fixed_cost if route and not vehicle else 0
            standing = not vehicle or vehicle.last.street == REFILL
            for drive in route:
                may_wait = self.fleet.waiting or standing
                assert drive.origin == node
                assert clock - 1e-9 <= drive.start <= (math.inf if may_wait else clock + 1e-9)
                node, clock, standing = drive.target, drive.end, drive.street == REFILL
                if standing:
                    assert node in self.fleet.refill.nodes
                    assert math.isclose(drive.end, drive.start + self.fleet.refill.time)
                    load = 0
                    continue
                street = self.by_id[drive.street]
                load += street.service.demand if drive.served else 0
                total += self.timing_cost(street.id, drive.start) if drive.served else street.cost
                assert load <= self.fleet.capacity
            assert node == self.fleet.depot
            assert not route or clock <= (self.fleet.deadline or math.inf) + 1e-9
        return total


def _service(draw, kind):
    own = {"demand": draw.randint(0, 5), "time": draw.randint(1, 6)}
    if kind == "plain" or draw.random() < 0.15:
        return Service(**own)
    if kind == "curves" and draw.random() < 0.7:
        times = sorted(draw.sample(range(1, 60), draw.randint(1, 4)))
        points = [(time, draw.randint(0, 30)) for time in (0, *times)]
        return Service(**own, curve=(*points, (61, points[-1][1] + draw.randint(0, 3))))
    opens = draw.randint(-5, 45)
    early, late = (draw.choice([0, 0.2, 0.5, 1, 1, 3]) for _ in range(2))
    return Service(**own, window=(opens, opens + draw.randint(0, 8)), early=early, late=late)


def random_case(seed, services, *, kind=None, roomy=False):
    """One-way, two-way, parallel and loop streets. `roomy` sets no deadline or fleet limit."""
    draw = random.Random(seed)
    kind = kind or draw.choice(["plain", "windows", "windows", "curves"])
    nodes = [f"n{index}" for index in range(draw.randint(2, 6))]
    ends = list(itertools.pairwise([*nodes, nodes[0]]))
    ends += [(draw.choice(nodes), draw.choice(nodes)) for _ in range(services)]
    required = draw.sample(range(len(ends)), services)
    two_way = draw.choice([0, 0.5, 1])
    streets = [
        Street(
            f"s{index}",
            *pair,
            time=draw.randint(1, 6),
            cost=draw.randint(0, 6),
            two_way=draw.random() < two_way,
            service=_service(draw, kind) if index in required else None,
        )
        for index, pair in enumerate(ends)
    ]
    underway = [
        Underway(Pass(street.id, street.origin), draw.randint(0, 12), draw.randint(0, 4), ())
        for street in draw.sample(streets, draw.choice([0, 0, 1, 2]))
    ]
    fleet = Fleet(
        "n0",
        capacity=draw.choice([5, 8, 12, 100]),
        vehicles=None if roomy else draw.choice([None, None, 2, 3]),
        fixed_cost=draw.choice([0, 7]),
        deadline=None if roomy else draw.choice([None, None, 45, 70]),
        waiting=draw.random() < 0.4,
    )
    left = {street.id: None for street in streets if street.service}
    return Case(streets, fleet, Situation(left, draw.choice([0, 4]), underway))


def with_refills(case, seed):
    """The same streets for a small fleet that refills."""
    draw = random.Random(seed)
    nodes = draw.sample(sorted(case.links), draw.randint(1, 2))
    vehicles = max(len(case.situation.underway), draw.randint(1, 2))
    refill = Refill(tuple(nodes), draw.choice([0, 3]))
    fleet = replace(case.fleet, capacity=draw.choice([5, 7]), vehicles=vehicles, refill=refill)
    return Case(case.streets, fleet, case.situation)


def services(route):
    """A timed route's services and refills."""
    return [Pass(d.street, d.origin) for d in route if d.served or d.street == REFILL]


def carrying_on(situation, routes):
    """The same situation, with `routes` as the current plan."""
    underway = [
        vehicle._replace(services=services(route))
        for vehicle, route in zip(situation.underway, routes, strict=False)
    ]
    parked = [services(route) for route in routes[len(underway) :]]
    return Situation(situation.streets, situation.earliest, underway, parked)


def random_routes(encoded, seed):
    """Every street in some slot, whatever rules that breaks."""
    draw = random.Random(seed)
    routes = [[] for _ in range(min(encoded.shape.slots, 3))]
    for street in draw.sample(range(encoded.streets), encoded.streets):
        tasks = [t for t in (2 * street, 2 * street + 1) if encoded.problem.tasks["allowed"][t]]
        with_room = [route for route in routes if len(route) + 2 < encoded.shape.width]
        if with_room:
            draw.choice(with_room).append(draw.choice(tasks))
    return routes
