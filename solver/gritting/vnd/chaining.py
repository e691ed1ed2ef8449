"""Give single trips to vehicles that refill between them."""

import math

from solver.gritting.encode.encoding import Posed
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Desk
from solver.gritting.timing.evaluate import price


def chain(posed: Posed, desk: Desk, trips: Routes) -> list[list[int]]:
    """In order of their windows, each trip goes to the vehicle where it adds least."""
    opens = posed.problem.tasks["opens"]
    refills = range(posed.first_refill, len(opens), 2)
    routes: list[list[int]] = []

    def value(route: list[int]) -> float:
        return price(posed.problem, desk, posed.whole(posed.shape.underway, route))[0]

    for trip in sorted(trips, key=lambda trip: math.fsum(opens[list(trip)]) / len(trip)):
        options = [(value([*trip]), len(routes), [*trip])] * (len(routes) < posed.shape.slots)
        for slot, route in enumerate(routes):
            before, longer = value(route), ([*route, refill, *trip] for refill in refills)
            options += [(value(each) - before, slot, each) for each in longer]
        _, slot, route = min(options)
        routes[slot : slot + 1] = [route]
    return routes
