"""The least cost of a tiny road service, by brute force. It shares no code with the product.

It tries every order, direction, refill, whole time and share of the passes. Between two stops a
vehicle takes its cheapest path, and of equally cheap ones the fastest.
"""

import heapq
import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

LAST_DEPARTURE, HORIZON = 45, 220
"""Later than any best route of `random_service` begins, and ends."""


class Place(NamedTuple):
    """Where a vehicle stands, and the street that it came by: none at its depot or a refill."""

    node: str
    street: str | None = None


class Job(NamedTuple):
    """One pass: the ways to drive it, and its timing cost at each whole time."""

    street: dict
    ways: list
    timing: np.ndarray


def optimum(scenario):
    """Infinite if there is no plan."""
    jobs = [job for street in scenario["streets"] for job in _jobs(scenario, street)]
    fleet, sets = scenario["fleet"], np.arange(1 << len(jobs))
    common = {key: value for key, value in fleet.items() if key != "vehicles"}
    best = np.where(sets, math.inf, 0)
    for kind in [common | own for own in fleet.get("types", [])] or [fleet]:
        own = _route_costs(Roads(scenario, kind), kind, jobs)
        for _ in range(kind.get("vehicles", len(jobs))):
            splits = best[sets[:, None] ^ sets] + own
            best = np.where(sets[:, None] & sets == sets, splits, math.inf).min(axis=1)
    return float(best[-1])


def _ways(street):
    along = (street["from"], street["to"])
    return [along, along[::-1]] if street.get("two_way") else [along]


def _jobs(scenario, street):
    if (service := street.get("service")) is None:
        return []
    levels = {level["id"]: level for level in scenario.get("priorities", [])}
    level, ways = levels.get(service.get("priority"), {}), _ways(street)
    rules = {"half_window": 0, "early": 1, "late": 1} | scenario.get("timing", {}) | level | service
    window, onset = service.get("window"), 0
    if "storm" in scenario:  # It heads east from x = 0.
        x = {node["id"]: node["x"] for node in scenario["nodes"]}
        onset = (x[street["from"]] + x[street["to"]]) / 2 / scenario["storm"]["speed"]
    if window is None and (level or "storm" in scenario):
        half = rules["half_window"]
        window = onset - rules.get("before", half), onset + rules.get("after", half)
    opens, closes = window or (-HORIZON, HORIZON)
    passes = service.get("passes", 1)
    if isinstance(passes, int):
        sides = [ways] * passes
    else:
        sides = [ways[:1]] * passes[0] + [ways[1:]] * passes[1]
    # Windows cost convexly, so giving passes to rounds in order of time is among the cheapest ways.
    jobs = []
    for repeat in range(level.get("rounds", 1)):
        times = np.arange(HORIZON) - repeat * level.get("every", 0)
        early, late = np.maximum(opens - times, 0), np.maximum(times - closes, 0)
        jobs += [Job(street, side, rules["early"] * early + rules["late"] * late) for side in sides]
    return jobs


class Roads:
    """The paths of one type. Each answer is a cost and a time, or None if there is no path."""

    def __init__(self, scenario, kind):
        self.factor, self.slowness = kind.get("cost_factor", 1), kind.get("slowness", 1)
        self.streets = [s for s in scenario["streets"] if kind.get("id") not in s.get("barred", [])]
        self._switch = kind.get("switch_cost", 0)
        self._turns = {tuple(turn[:3]): turn[3] for turn in scenario.get("turn_costs", [])}
        self._turns |= {tuple(turn): math.inf for turn in scenario.get("forbidden_turns", [])}
        self._reach = cache(self._reach)

    def _turn(self, place, street):
        return self._turns.get((place.street, place.node, street["id"]), 0)

    def _reach(self, start):
        """The best drive of at least one street to each place."""
        found, queue = {}, []

        def leave(place, cost, time):
            for street in self.streets:
                dearer = cost + self._turn(place, street)
                dearer += self.factor * street.get("cost", street["time"])
                for origin, target in _ways(street):
                    if origin == place.node and dearer < math.inf:
                        later = time + self.slowness * street["time"]
                        heapq.heappush(queue, (dearer, later, Place(target, street["id"])))

        leave(start, 0, 0)
        while queue:
            cost, time, place = heapq.heappop(queue)
            if place not in found:
                found[place] = cost, time
                leave(place, cost, time)
        return found

    def to_nodes(self, start, nodes):
        if nodes == "anywhere" or start.node in nodes:
            return 0, 0
        return min((to for at, to in self._reach(start).items() if at.node in nodes), default=None)

    def to_service(self, start, street, origin):
        """With the turn into the street, and the switch unless the spreader is still on."""
        options = [
            (cost + self._turn(place, street) + self._switch, time)
            for place, (cost, time) in self._reach(start).items()
            if place.node == origin
        ]
        if start.node == origin:
            options.append((self._turn(start, street) + (0 if start.street else self._switch), 0))
        return min((option for option in options if option[0] < math.inf), default=None)


def _later(costs, time):
    moved = np.full_like(costs, math.inf)
    moved[:, time:] = costs[:, : max(HORIZON - time, 0)]
    return moved


def _departures(kind):
    """The cost of being at the depot, and of being home, at each time.

    With a shift there is a row for each time of leaving.
    """
    times, available = np.arange(HORIZON), kind.get("available", 0)
    leaving, due = times[None] >= available, np.array([[kind.get("deadline", HORIZON)]])
    if "shift" in kind:
        left = np.arange(available, LAST_DEPARTURE)[:, None]
        leaving, due = times == left, np.minimum(due, left + kind["shift"])
    return np.where(leaving, kind.get("fixed_cost", 0), math.inf), np.where(
        times <= due, 0, math.inf
    )


def _route_costs(roads, kind, jobs):
    """The cheapest route of one vehicle for each set of passes, as bits.

    Routes that have made the same passes, and stand at one place with one load, are merged.
    """
    start, home = _departures(kind)
    refill, ends = kind.get("refill", {"nodes": []}), kind.get("ends", [kind["depot"]])
    standing = [defaultdict(lambda: math.inf) for _ in range(1 << len(jobs))]
    standing[0][Place(kind["depot"]), 0] = start
    best = np.full(len(standing), math.inf)

    def keep(made, place, load, costs):
        if kind.get("waiting") or place.street is None:
            costs = np.minimum.accumulate(costs, axis=1)
        standing[made][place, load] = np.minimum(standing[made][place, load], costs)

    for made, places in enumerate(standing):
        for (place, _), costs in list(places.items()):
            for node in refill["nodes"]:
                if link := roads.to_nodes(place, [node]):
                    time = link[1] + refill.get("time", 0)
                    keep(made, Place(node), 0, _later(costs, time) + link[0])
        for (place, load), costs in places.items():
            if link := roads.to_nodes(place, ends):
                best[made] = min(best[made], (_later(costs, link[1]) + home).min() + link[0])
            for bit, (street, ways, timing) in enumerate(jobs):
                service = street["service"]
                fuller = load + service.get("demand", 0)
                if made >> bit & 1 or fuller > kind["capacity"] or street not in roads.streets:
                    continue
                cost = roads.factor * service.get("cost", street.get("cost", street["time"]))
                time = roads.slowness * service.get("time", street["time"])
                for origin, target in ways:
                    if link := roads.to_service(place, street, origin):
                        done = _later(_later(costs, link[1]) + timing + link[0] + cost, time)
                        keep(made | 1 << bit, Place(target, street["id"]), fuller, done)
    best[0] = 0
    return best
