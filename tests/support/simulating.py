"""Small scenarios, and runs of them with a planner written for the tests."""

import heapq
import random

from hypothesis import strategies as st

from decision_center.center import DecisionCenter
from metronome import run_in_memory
from solver.gritting.situation import Solution
from solver.model import Drive, Fleet, Service, Street, Timing
from stormroute.kinds.gritting import briefings
from stormroute.runtime import roles
from stormroute.runtime.settings import simulation_of
from stormroute.scenario import Node, Report, Scenario, Storm


class Fickle:
    """Deals the streets out at random each time, so that every plan changes all that it may."""

    steps = 1000
    seconds = 0.25

    def __init__(self, streets, fleet, timing):
        self.streets = {street.id: street for street in streets}
        self.fleet = fleet

    def plan(self, situation, budget):
        if budget.steps is not None and budget.steps < self.steps:
            return Solution([], budget.steps, self.seconds, finished=False)
        draw = random.Random(f"{budget.seed} {situation.earliest}")
        starts = [(self.far_end(v.last), v.ready, v.load) for v in situation.underway]
        more = len(situation.parked) + (3 if situation.spare is None else situation.spare)
        starts += [
            (self.fleet.depot, situation.earliest + draw.choice([0, 7, 90]), 0) for _ in range(more)
        ]
        shares = [[] for _ in starts]
        for name in situation.streets:
            draw.choice(shares).append(self.streets[name])
        routes = [
            self.route(node, time, share) if share or index < len(situation.underway) else []
            for index, ((node, time, _), share) in enumerate(zip(starts, shares, strict=True))
        ]
        return Solution(routes, self.steps, self.seconds, finished=True)

    def far_end(self, last):
        street = self.streets[last.street]
        return street.target if last.origin == street.origin else street.origin

    def route(self, node, time, share):
        drives = []
        for street in [*share, None]:
            hops = self.path(node, street.origin if street else self.fleet.depot)
            hops = [(*hop, self.streets[hop[0]].time, False) for hop in hops]
            if street:
                hops.append((street.id, street.origin, street.target, street.service_time, True))
                node = street.target
            for name, origin, target, takes, served in hops:
                drives.append(Drive(name, origin, target, time, time + takes, served))
                time += takes
        return drives

    def path(self, start, goal):
        queue, seen = [(0, start, [])], set()
        while True:
            time, node, hops = heapq.heappop(queue)
            if node == goal:
                return hops
            if node not in seen:
                seen.add(node)
                for s in self.streets.values():
                    for a, b in [(s.origin, s.target), (s.target, s.origin)][: 1 + s.two_way]:
                        if a == node:
                            heapq.heappush(queue, (time + s.time, b, [*hops, (s.id, a, b)]))


def play(scenario, policy, planner=Fickle, **center):
    """The result of a run in which `planner` answers to the policy's planner's name."""

    def create(agent):
        if agent == "decision_center":
            return DecisionCenter(planners={policy.planner: planner}, **center)
        return roles.create(agent)

    opening = briefings.opening(scenario, policy)
    (account,) = run_in_memory(opening, create, closing=["decision_center"])
    return simulation_of(scenario, "test").result(scenario, account)


def timeline(result):
    return [(c.start, c.end, c.outcome) for c in result.computations]


# Round times make events, legs and the ends of windows fall on the same instant.
times = st.integers(0, 12).map(lambda n: 5.0 * n) | st.floats(0.5, 60).map(lambda t: round(t, 2))
speeds = st.sampled_from([0.25, 0.5, 1.0, 1.7])
places = st.integers(-40, 100).map(float)
thinking = st.sampled_from(
    [(0, 0), (5, 0), (5, 5), (5, 12), (10, 5), (20, 15), (0.3, 2.2), (1e-9, "work"), (4, "work")]
)
"""Pairs of a window and a compute setting."""


@st.composite
def services(draw):
    opens = draw(times)
    timing = draw(
        st.sampled_from(
            [
                {},
                {},
                {"early": 0.0, "late": 3.0},
                {"window": (opens, opens + 10)},
                {"curve": ((0.0, 9.0), (opens + 5, 1.0), (opens + 20, 6.0), (opens + 40, 6.0))},
            ]
        )
    )
    demand = float(draw(st.integers(0, 4)))
    return Service(demand, time=draw(st.none() | times), cost=draw(st.none() | times), **timing)


@st.composite
def scenarios(draw, roomy=False):
    """A ring, so that all can be reached, with chords, loops and parallel streets.

    With `roomy`, one vehicle can hold all the salt.
    """
    size = draw(st.integers(1, 5))
    node = st.integers(0, size - 1)
    ends = [(n, (n + 1) % size) for n in range(size)]
    ends += draw(st.lists(st.tuples(node, node), max_size=5))
    streets = tuple(
        Street(
            f"s{number}",
            f"n{a}",
            f"n{b}",
            time=draw(times),
            cost=draw(st.none() | times),
            two_way=draw(st.booleans()),
            service=draw(st.one_of(services(), services(), services(), st.none())),
        )
        for number, (a, b) in enumerate(ends)
    )
    vehicles = draw(st.sampled_from([None, None, 1, 2]))
    capacity = 40.0 if roomy or vehicles else draw(st.sampled_from([4.0, 7.0, 40.0]))
    moments = sorted(draw(st.lists(st.tuples(times, times).map(sum), min_size=1, max_size=8)))
    return Scenario(
        nodes=tuple(Node(f"n{n}", draw(places), draw(places)) for n in range(size)),
        streets=streets,
        fleet=Fleet(
            "n0",
            capacity,
            vehicles,
            fixed_cost=draw(st.sampled_from([0.0, 15.0])),
            waiting=draw(st.booleans()),
        ),
        timing=Timing(draw(st.sampled_from([0.0, 5.0])), early=draw(speeds), late=draw(speeds)),
        storm=Storm(
            speed=draw(speeds),
            heading=draw(st.sampled_from([90.0, 0.0, 215.0])),
            position=draw(st.sampled_from([0.0, -50.0])),
            reports=tuple(Report(moment, draw(speeds)) for moment in moments),
        ),
    )
