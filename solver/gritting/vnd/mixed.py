"""First plans for several types of vehicle.

Both serve first the streets that fewest types can, and leave out what they find no room for.
"""

import math

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes, routes_of
from solver.gritting.encode.problem import Workspace
from solver.gritting.timing.evaluate import price
from solver.gritting.vnd.insertion import extend
from solver.gritting.vnd.savings import savings
from solver.gritting.vnd.state import new_state
from solver.jit.kernels import Array
from solver.model import ROUNDING

SERVING_SHARE = 0.6
"""The share of a vehicle's hours that it is expected to spend serving, and not driving between."""


class MixedStarts:
    """For a situation in which no vehicle has a route yet."""

    def __init__(self, encoded: Encoded, work: Workspace) -> None:
        self._encoded, self._work = encoded, work
        kinds = np.asarray(encoded.kinds)
        self._slots = [np.flatnonzero(kinds == kind).tolist() for kind in range(len(encoded.views))]
        self._alone = np.array([_alone(view, work) for view in encoded.views])
        """By type and street, the price of a route that serves nothing else."""
        self._alone[[not slots for slots in self._slots]] = math.inf
        self._choices = np.isfinite(self._alone).sum(axis=0)

    def by_savings(self) -> Routes:
        """Deal the streets out among the types, and merge each type's own."""
        dealt, routes = self._deal(), self._no_routes()
        for kind, (view, slots) in enumerate(zip(self._encoded.views, self._slots, strict=True)):
            merged = savings(view, self._work, np.flatnonzero(dealt == kind), len(slots))
            for slot, route in zip(slots, merged, strict=False):
                routes[slot] = route
        return routes

    def by_insertion(self) -> Routes:
        """Fill a vehicle of each type, keep the one that pays least for a street, and repeat."""
        routes, free = self._no_routes(), [slots[::-1] for slots in self._slots]
        left = np.ones(self._encoded.streets, np.bool_)
        while True:
            able = np.isfinite(self._alone) & left & np.array([[bool(slots)] for slots in free])
            choices = able.sum(axis=0)
            if not choices.any():
                return routes
            hardest = choices == choices[choices > 0].min()
            kinds = np.flatnonzero((able & hardest).any(axis=1)).tolist()
            _, kind, route = min(self._filled(kind, able[kind], choices) for kind in kinds)
            if not route:
                return routes
            routes[free[kind].pop()] = route
            left[self._encoded.served(route)] = False

    def _no_routes(self) -> list[list[int]]:
        return [[] for _ in self._encoded.kinds]

    def _filled(self, kind: int, able: Array, choices: Array) -> tuple[float, int, list[int]]:
        """What one more vehicle of a type would pay for a street, the type, and its route."""
        view = self._encoded.views[kind]
        state = new_state(view.problem, view.shape._replace(slots=1))
        for count in np.unique(choices[able]):
            extend(view.problem, self._work, state, 0, able & (choices == count))
        (route,) = routes_of(state.plan)
        return state.plan.routes["value"][0] / len(route) if route else math.inf, kind, route

    def _deal(self) -> Array:
        """Each street's type, or -1: the cheapest with room, in order of regret."""
        views = self._encoded.views
        shares = np.array(list(map(_shares, views)))
        drives = np.array([view.problem.tasks["drive"][: len(view.ways) : 2] for view in views])
        costs = drives + shares * self._alone
        ranked = np.sort(np.minimum(costs, np.finfo(float).max), axis=0)
        room = [float(len(slots)) for slots in self._slots]
        dealt = np.full(self._encoded.streets, -1)
        for street in np.lexsort((ranked[0] - ranked[1], self._choices)).tolist():
            able = np.argsort(costs[:, street], kind="stable")[: self._choices[street]].tolist()
            roomy = [kind for kind in able if room[kind] >= shares[kind, street]]
            if able:
                dealt[street] = kind = roomy[0] if roomy else max(able, key=room.__getitem__)
                room[kind] -= shares[kind, street]
        return dealt


def _alone(view: Encoded, work: Workspace) -> Array:
    """For each street, the least price of serving only it. Infinite if that breaks a rule."""
    prices = np.full(len(view.ways), math.inf)
    for task in np.flatnonzero(view.problem.tasks["allowed"][: len(prices)]).tolist():
        value, feasible = price(view.problem, work, view.whole(view.shape.underway, [task]))
        prices[task] = value if feasible else math.inf
    return prices.reshape(-1, 2).min(axis=1)


def _shares(view: Encoded) -> Array:
    """How much of a vehicle each street takes up, by its salt or by its hours."""
    tasks, rules = view.problem.tasks, view.problem.rules[0]
    streets, depot = tasks[: len(view.ways) : 2], tasks[len(view.ways)]
    hours = min(depot["closes"] - depot["opens"], rules["shift"])
    refills = tasks["allowed"][view.first_refill :].any()
    salt = streets["demand"] / (math.inf if refills else max(rules["trip_capacity"], ROUNDING))
    time = streets["duration"] / max(SERVING_SHARE * hours, ROUNDING)
    return np.clip(np.maximum(salt, time), 1 / len(streets), 1)
