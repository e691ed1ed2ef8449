"""A direction for each street that is listed without one, by the cheapest whole route."""

import math
from collections import defaultdict
from collections.abc import Mapping

from solver.gritting.town import Town
from solver.model import Pass
from stormroute.scoring.links import Link, Links
from stormroute.scoring.model import Chain, Itinerary, Move
from stormroute.scoring.needs import Needs

_UNLAWFUL = 1e9  # Added to the cost of a link that breaks a rule, so that any other is preferred.


def directed(
    routes: Mapping[str, Itinerary], links: Mapping[str, Links], town: Town
) -> dict[str, list[Move]]:
    """The moves of each vehicle. `links` are by vehicle too.

    Where that would treat one side of a street twice and the other never, the row that is cheapest
    to turn round is turned, and the rest of its route is chosen again.
    """
    choosers = {vehicle: _Chooser(route, links[vehicle]) for vehicle, route in routes.items()}
    while turns := _turns(choosers, town):
        for vehicle, (_, index) in turns.items():
            choosers[vehicle].turn(index)
    return {
        vehicle: [
            Move(way, step.treats)
            for step, chain in zip(routes[vehicle].steps, chooser.chosen, strict=True)
            for way in chain
        ]
        for vehicle, chooser in choosers.items()
    }


def _turns(choosers: Mapping[str, "_Chooser"], town: Town) -> dict[str, tuple[float, int]]:
    """For some vehicles, what it costs to turn a step round that should be, and which it is."""
    needs, surplus = Needs(town), set()
    users: defaultdict[Pass, list[tuple[float, str, int]]] = defaultdict(list)
    for vehicle, chooser in choosers.items():
        for index, chain in enumerate(chooser.chosen):
            for way in chain if chooser.route.steps[index].treats is not False else ():
                if not needs.take(way):
                    surplus.add(way)
                if len(chooser.options[index]) > 1:
                    users[way].append((chooser.regrets[index], vehicle, index))
    turns: dict[str, tuple[float, int]] = {}
    for way in surplus & users.keys():
        regret, vehicle, index = min(users[way])
        other = choosers[vehicle].other(index)
        if any(each.street == way.street and needs.left(each) for each in other):
            turns[vehicle] = min(turns.get(vehicle, (math.inf, index)), (regret, index))
    return turns


class _Chooser:
    """The cheapest path through the options of a route's steps."""

    def __init__(self, route: Itinerary, links: Links) -> None:
        self.route, self._links = route, links
        self.options = [step.options for step in route.steps]
        self._costs: dict[tuple[Pass | None, Chain], float] = {}
        self._choose()

    def other(self, index: int) -> Chain:
        return next(chain for chain in self.options[index] if chain != self.chosen[index])

    def turn(self, index: int) -> None:
        self.options[index] = (self.other(index),)
        self._choose()

    def _choose(self) -> None:
        self.chosen = [options[0] for options in self.options]
        self.regrets = [0.0] * len(self.options)
        """For each step, how much dearer the route is if that one is driven the other way."""
        if all(len(options) == 1 for options in self.options):
            return
        roads = self._links.roads
        onward = [{c: self._price(self._links.home(roads.after(c[-1]))) for c in self.options[-1]}]
        for options in self.options[-2::-1]:
            after = onward[-1].items()
            onward.append({c: min(self._cost(c[-1], n) + v for n, v in after) for c in options})
        so_far: dict[Pass | None, float] = {None: 0.0}
        last = None
        for index, rest in enumerate(reversed(onward)):
            reached = {c: min(v + self._cost(way, c) for way, v in so_far.items()) for c in rest}
            totals = [reached[chain] + rest[chain] for chain in rest]
            self.regrets[index] = max(totals) - min(totals)
            ahead = {chain: self._cost(last, chain) + rest[chain] for chain in rest}
            self.chosen[index] = min(ahead, key=ahead.__getitem__)
            so_far, last = {c[-1]: cost for c, cost in reached.items()}, self.chosen[index][-1]

    def _cost(self, last: Pass | None, chain: Chain) -> float:
        """Of reaching a chain. One that is against the traffic counts its streets again."""
        if (last, chain) not in self._costs:
            links = self._links
            place = links.roads.after(last) if last else links.start
            link = links.to(place, chain[0], as_driven=self.route.whole)
            wrong = sum(links.roads.travel_cost(way) for way in chain if not links.allows(way))
            switch = links.fleet.switch_cost if link.ways and last else 0.0
            self._costs[last, chain] = self._price(link) + wrong + switch
        return self._costs[last, chain]

    def _price(self, link: Link) -> float:
        """A route that lists all its driving may show a broken rule. No other is given one."""
        return link.cost + _UNLAWFUL * (not link.lawful and not self.route.whole)
