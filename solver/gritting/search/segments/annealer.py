"""One plan under annealing, as Python sees it."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Workspace, is_mixed, mixed, new_workspace, of_type
from solver.gritting.search.segments.annealing import anneal
from solver.gritting.search.segments.coolings import Conditions
from solver.gritting.search.segments.draft import Draft, new_draft
from solver.gritting.search.segments.links import NearLinks, links_of
from solver.gritting.search.segments.state import new_state, price_routes, slots_for
from solver.gritting.search.segments.switches import DearSwitches
from solver.jit.kernels import Array
from solver.jit.meter import seed_stream

ROUTES_A_THREAD = 3
"""A thread with fewer routes of its own could exchange too little."""
TRIPS = 8
"""At a price of 1, a whole load too much costs so many trips, beside the price for each street."""
FEWEST_TRIPS = 4
"""It costs at least so many while vehicles can be dropped, or short routes would all merge."""
AT_FAULT = 0.25
"""The share of changes that is added, when it is urgent, for the routes that break a rule."""
REFILL_TIE = 1e-3
"""What a refill counts for between two plans, in typical streets: enough to break a tie."""
HANDOVER = 0.5
"""What it must gain, in typical streets, to give a street of a current plan to another vehicle."""


def packed(encoded: Encoded, routes: Routes) -> list[list[int]]:
    """Without the empty slots of new vehicles, unless a slot tells a vehicle's type."""
    driven = dict(encoded.driven(routes))
    slots = range(max(driven, default=-1) + 1) if is_mixed(encoded.problem) else driven
    return [list(driven.get(slot, ())) for slot in slots]


class Costs(NamedTuple):
    driving: float
    timing: float
    fixed: float
    unpaid: float
    """What is not paid, but counts against a plan: handovers, refills and shared junctions."""
    breach: float
    """The overloads and overruns, in typical streets. A plan with none is feasible."""

    @property
    def total(self) -> float:
        return self.driving + self.timing + self.fixed + self.unpaid


class _Thread(NamedTuple):
    work: Workspace
    links: NearLinks
    draft: Draft


def _trip_price(view: Encoded, links: NearLinks) -> float:
    """What the drives from the depot and back cost a type, for each unit that it carries."""
    allowed = view.problem.tasks["allowed"][: len(view.ways)]
    homeward = links.finder.potentials[view.ends[0, : len(view.ways)][allowed], 0]
    trip = 2 * math.fsum(homeward) / max(len(homeward), 1) * links.units["per_unit"][0]
    return float(trip / (view.problem.rules["trip_capacity"][0] or 1.0))


class Annealer:
    """Each round shares the routes among the threads, so the outcome is the same on every run."""

    def __init__(
        self, encoded: Encoded, links: Sequence[NearLinks], routes: Routes, seeds: Sequence[int]
    ) -> None:
        self._encoded, self._draw = encoded, np.random.default_rng(seeds)
        views, problem = encoded.views, encoded.problem._replace(rules=encoded.problem.rules.copy())
        self._problem = problem = mixed([v.problem for v in views]) if views[1:] else problem
        streets = np.concatenate([view.problem.tasks[: len(encoded.ways)] for view in views])
        means = (
            math.fsum(streets[field]) / len(streets) for field in ("drive", "demand", "duration")
        )
        self.scale, self._demand, self._duration = (mean or 1.0 for mean in means)
        # Overload also saves part of a trip from the depot and back, which must not be a bargain.
        prices = (_trip_price(view, links_of(links[0], kind)) for kind, view in enumerate(views))
        self._trip_price = max(prices)
        self._slots = slots_for(encoded, routes)
        self.state = new_state(encoded, routes, self._slots)
        width = self.state.stops.shape[1]
        self._threads = [
            _Thread(new_workspace(problem, width), own, new_draft(problem, width, self.scale))
            for own in links
        ]
        for index, thread in enumerate(self._threads):
            seed_stream(thread.work.meter, *seeds, index)
        self._links = links
        self._dear: DearSwitches | None = None
        self._handover = HANDOVER * self.scale if any(encoded.current) else 0.0
        self.focus = np.arange(encoded.streets)
        """The streets at which changes start. One that is listed twice is drawn twice as often."""
        price_routes(problem, self._threads[0].work, self.state, links[0], True)

    @property
    def steps(self) -> int:
        return sum(int(thread.work.meter["steps"][0]) for thread in self._threads)

    def anneal(
        self, now: Conditions, steps: float, pool: Executor, *, free_fleet: bool, urgent: bool
    ) -> None:
        """Do one round.

        With `free_fleet`, the number of vehicles may change. If it is `urgent`, more changes start
        on the routes that break a rule.
        """
        problem, state, threads = self._problem, self.state, self._share_out()
        focus = np.concatenate([self.focus, self._at_fault()]) if urgent else self.focus
        owners = state.routes["thread"][state.streets["slot"]]
        trips = max(TRIPS * now.price, FEWEST_TRIPS * free_fleet)
        overload_price = now.price * self.scale / self._demand + trips * self._trip_price

        def work(index: int) -> None:
            space, links, draft = threads[index]
            status, own = draft.status[0], focus
            if len(threads) > 1:
                own = own[owners[own] == index]
            status["thread"], status["free_fleet"] = index, free_fleet
            status["temperature"], status["weight"] = now.temperature * self.scale, now.weight
            status["overload_price"] = overload_price
            status["overrun_price"] = now.price * self.scale / self._duration
            status["handover_price"] = self._handover
            status["sharing_price"] = self._encoded.junctions.price
            space.meter["limit"] = space.meter["steps"] + math.ceil(steps / len(threads))
            anneal(problem, space, state, links, draft, own)
            space.meter["steps"] = np.maximum(space.meter["steps"], space.meter["limit"])

        others = [pool.submit(work, index) for index in range(1, len(threads))]
        work(0)
        for other in others:
            other.result()
        price_routes(problem, threads[0].work, state, threads[0].links, False)

    def allow_waiting(self, allowed: bool) -> None:
        """Let vehicles wait on the road, if the fleet may, or plan as if they could not."""
        (work, links, _), routes = self._threads[0], self.state.routes
        for kind, view in enumerate(self._encoded.views):
            rules = of_type(self._problem, kind).rules
            if view.problem.rules["waiting"][0] and rules["waiting"][0] != allowed:
                rules["waiting"], routes["retimed"][routes["kind"] == kind] = allowed, False
                price_routes(self._problem, work, self.state, links, False)

    def price_switches(self, dear: DearSwitches | None) -> None:
        """Go on with links on which switches are `dear`, or with the true ones."""
        if dear is not self._dear:
            self._dear, every = (
                dear,
                zip(self._threads, dear.links if dear else self._links, strict=True),
            )
            self._threads = [thread._replace(links=links) for thread, links in every]
            work, links, _ = self._threads[0]
            price_routes(self._problem, work, self.state, links, True)

    def costs(self) -> Costs:
        routes, streets = self.state.routes, self.state.streets
        driving = math.fsum(routes["driving"])
        moved = (streets["promised"] >= 0) & (streets["promised"] != streets["slot"])
        breach = math.fsum(routes["excess"]) / self._demand
        breach += math.fsum(routes["overrun"]) / self._duration
        breach += driving // self._encoded.problem.rules["unreachable"][0]
        if self._dear:
            switched = self.state.stops["time"][streets["slot"], streets["position"] - 1] > 0
            driving -= math.fsum(self._dear.extras[routes["kind"][streets["slot"][switched]]])
        if is_mixed(self._problem):
            surcharges = np.array([view.network.driving.surcharge for view in self._encoded.views])
            driving += math.fsum(
                surcharges[routes["kind"][streets["slot"]]] * self.state.service_costs
            )
        fixed = math.fsum(routes["fixed_cost"][routes["size"] > 0])
        refills = int(routes["size"].sum()) - len(streets)
        unpaid = self._handover * int(moved.sum()) + REFILL_TIE * self.scale * refills
        unpaid += self._encoded.junctions.price * self._encoded.junctions.sharing(streets["slot"])
        return Costs(driving, math.fsum(routes["timing"]), fixed, unpaid, breach)

    def routes(self) -> list[list[int]]:
        """By slot. If the vehicles are all alike, new ones have no empty slots between them."""
        sizes, tasks = self.state.routes["size"].tolist(), self.state.stops["task"]
        found = {
            self._slots[row]: tasks[row, 1 : size + 1].tolist() for row, size in enumerate(sizes)
        }
        return packed(self._encoded, [found.get(slot, []) for slot in range(max(found) + 1)])

    def timing_costs(self) -> Array:
        """What each street pays for being early or late."""
        streets, totals = self.state.streets, self.state.stops["timing"]
        slots, positions = streets["slot"], streets["position"]
        return totals[slots, positions] - totals[slots, positions - 1]

    def _at_fault(self) -> Array:
        """The streets of the routes that break a rule, repeated to make up their share."""
        broken = self.state.routes["excess"] + self.state.routes["overrun"] > 0
        streets = np.flatnonzero(broken[self.state.streets["slot"]])
        return np.tile(streets, math.ceil(AT_FAULT * len(self.focus) / max(len(streets), 1)))

    def _share_out(self) -> list[_Thread]:
        """Give each thread routes that lie together, seen from two landmarks drawn at random."""
        routes, streets = self.state.routes, self.state.streets
        used = np.flatnonzero(routes["size"])
        count = max(min(len(self._threads), len(used) // ROUTES_A_THREAD), 1)
        routes["thread"] = np.arange(len(routes)) % count
        if count > 1:
            links = self._threads[0].links
            potentials = links.finder.potentials[links.ends[0, streets["task"]], ::2]
            one, other = self._draw.choice(potentials.shape[1], 2, replace=False)
            sums = np.bincount(
                streets["slot"], potentials[:, one] - potentials[:, other], len(routes)
            )
            used = used[np.argsort(sums[used] / routes["size"][used], kind="stable")]
            routes["thread"][used] = np.arange(len(used)) * count // len(used)
        return self._threads[:count]
