"""Plans to start from, for each size of fleet that is tried."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.problem import is_mixed
from solver.gritting.search.segments.annealer import packed
from solver.gritting.search.segments.links import PREDECESSORS, SUCCESSORS, NearLinks, links_of
from solver.gritting.search.segments.mixed_starts import Territories
from solver.gritting.search.segments.strips import FULL, Strips
from solver.gritting.search.segments.urgency import has_targets
from solver.jit.meter import new_meter
from solver.model import ROUNDING


class Starts:
    """Plans that add some streets to the current one, with so many more vehicles."""

    def __init__(self, encoded: Encoded, links: NearLinks, missing: Sequence[int]) -> None:
        self._encoded, self._links, self.missing = encoded, links, missing
        self._meter, self._made = new_meter(), dict[tuple[int, bool], list[list[int]]]()
        self._by_promise = bool(encoded.junctions.price) or has_targets(encoded)
        self.compact = self._by_promise
        """Whether each vehicle gets a district, and not a strip that runs with the storm."""
        self._strips = [self._strips_of(kind, missing) for kind in range(len(encoded.views))]
        known, demands = len(encoded.current), encoded.problem.tasks["demand"]
        capacity = max(float(view.problem.rules["trip_capacity"][0]) for view in encoded.views)
        depot = len(encoded.ways)
        loads = math.fsum([*demands[:depot:2], *demands[depot:]]) / max(capacity, ROUNDING)
        self._spare: Sequence[int] = range(known, encoded.shape.slots)
        """The slots of more vehicles, in the order in which they are called out."""
        self.fewest = 0 if known else 1
        guess = self._strips[0].at_once - known
        if not encoded.refills:
            self.fewest = max(self.fewest, math.ceil(loads - 1e-9) - known)
            # Each vehicle is left room for about one more street.
            guess = max(guess, loads / max(1 - loads / encoded.streets, FULL) - known)
        if is_mixed(encoded.problem):
            self._territories = Territories(encoded, self._strips, missing)
            self._spare, guess = self._territories.call_out()
        self.most = min(len(self._spare), len(missing))
        self.fewest = min(self.fewest, self.most)
        self.guess = min(max(math.ceil(guess), self.fewest), self.most)

    @property
    def steps(self) -> int:
        return int(self._meter["steps"][0])

    @property
    def follows_a_storm(self) -> bool:
        """Whether the streets fall due one after another, so that strips may beat districts."""
        return self._strips[0].staggered

    def routes(self, vehicles: int) -> list[list[int]]:
        encoded, slots = self._encoded, list(self._spare[:vehicles])
        if (key := (vehicles, self.compact)) not in self._made:
            routes = dict(enumerate(map(list, encoded.current)))
            if len(self.missing) == encoded.streets:
                slots = [*routes, *slots]
            routes |= self._sweeps(slots) if slots else {}
            plan = [routes.get(slot, []) for slot in range(max(routes, default=-1) + 1)]
            if left := encoded.missing(plan):
                plan = _beside_neighbours(encoded, self._links, plan, left)
            self._made[key] = [
                _with_refills(encoded.of(slot), slot, route) for slot, route in enumerate(plan)
            ]
        return self._made[key]

    def _sweeps(self, slots: Sequence[int]) -> dict[int, list[int]]:
        """A route for each of these slots, through the missing streets that they may serve."""
        share_out = Strips.districts if self.compact else Strips.routes
        if not is_mixed(self._encoded.problem):
            return dict(zip(slots, share_out(self._strips[0], len(slots)), strict=True))
        kinds, routes = self._encoded.kinds, dict[int, list[int]]()
        owners = self._territories.divide([kinds[slot] for slot in slots], compact=self.compact)
        for kind in np.unique(owners[owners >= 0]).tolist():
            own = [slot for slot in slots if kinds[slot] == kind]
            strips = self._strips_of(kind, np.array(self.missing)[owners == kind].tolist())
            routes |= dict(zip(own, share_out(strips, len(own)), strict=True))
        return routes

    def _strips_of(self, kind: int, streets: Sequence[int]) -> Strips:
        view, links = self._encoded.views[kind], links_of(self._links, kind)
        strips = Strips(view, links, streets, self._meter)
        if self._by_promise:
            strips.heed_promises()
        return strips


def _beside_neighbours(
    encoded: Encoded, links: NearLinks, routes: Sequence[Sequence[int]], missing: Sequence[int]
) -> list[list[int]]:
    """Add the missing streets to the routes, each next to its nearest street that has a place."""
    depot, kinds = len(encoded.ways), encoded.kinds
    allowed = [view.problem.tasks["allowed"] for view in encoded.views]
    placed = {street: kinds[slot] for slot, r in enumerate(routes) for street in encoded.served(r)}
    followers: dict[int, list[int]] = {}

    def task_of(street: int, kind: int) -> int:
        return 2 * street + (not allowed[kind][2 * street])

    def follow(street: int) -> bool:
        for kind in range(len(allowed)):
            near, task = links_of(links, kind).near["item"], task_of(street, kind)
            for other in (*near[PREDECESSORS, task], *near[SUCCESSORS, task]):
                if placed.get(int(other) >> 1) == kind:
                    followers.setdefault(int(other) >> 1, []).append(task)
                    placed[street] = kind
                    return True
        return False

    def load(slot: int, street: int) -> tuple[bool, bool, int]:
        """A vehicle that may serve the street comes first, and then one that is out anyway."""
        size, may = len(plan[slot]), allowed[kinds[slot]][task_of(street, kinds[slot])]
        return not may, slot >= len(encoded.current) and size == 0, size

    left, plan = list(missing), [*routes, *[()] * (encoded.shape.slots - len(routes))]
    while left:
        waiting = [street for street in left if not follow(street)]
        if len(waiting) == len(left):
            street = waiting.pop(0)
            slot = min(range(len(plan)), key=partial(load, street=street))
            plan[slot], placed[street] = [*plan[slot], task_of(street, kinds[slot])], kinds[slot]
        left = waiting
    grown: list[list[int]] = []
    for route in plan:
        stack = list(reversed(route))
        grown.append([])
        while stack:
            grown[-1].append(task := stack.pop())
            stack += followers.get(task >> 1, ()) if task < depot else ()
    return packed(encoded, grown)


def _with_refills(encoded: Encoded, slot: int, route: Sequence[int]) -> list[int]:
    """A route that keeps to the capacity: itself, or else its streets in trips of like loads."""
    demands, capacity = encoded.problem.tasks["demand"], encoded.problem.rules["trip_capacity"][0]
    whole, first_refill = encoded.whole(slot, route), encoded.first_refill
    trips = np.bincount(np.cumsum(whole >= first_refill), demands[whole])
    if not encoded.problem.tasks["allowed"][first_refill:].any() or trips.max() <= capacity:
        return list(route)
    load, total, filled = demands[whole[0]], trips.sum(), []
    trips_left = math.ceil(total / (FULL * capacity))
    for task in whole[1:-1][whole[1:-1] < first_refill].tolist():
        if (
            load + demands[task] > capacity
            or load >= total / max(trips_left, 1) > 0 < trips_left - 1
        ):
            stores = encoded.ends[1, first_refill::2]
            assert encoded.landmarks is not None
            costs, _ = encoded.landmarks.between(
                np.full(len(stores), encoded.ends[0, task]), stores.copy()
            )
            filled.append(first_refill + 2 * int(costs.argmin()))
            load, total, trips_left = 0.0, total - load, trips_left - 1
        filled.append(task)
        load += demands[task]
    return filled
