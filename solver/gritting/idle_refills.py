"""Drop the refills that load nothing of use. They can be free, but would puzzle a driver."""

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.timetable import value_of


def without_idle_refills(encoded: Encoded, routes: Routes) -> Routes:
    """One stays if it saves anything, as when it lets a vehicle wait or turn round."""
    if not encoded.refills:
        return routes
    return [_tidied(encoded, slot, list(route)) for slot, route in enumerate(routes)]


def _tidied(encoded: Encoded, slot: int, route: list[int]) -> list[int]:
    demands, refill = encoded.problem.tasks["demand"], encoded.first_refill
    tolerance = encoded.problem.rules["min_gain"][0]
    for place in reversed([place for place, task in enumerate(route) if task >= refill]):
        stops = encoded.whole(slot, route)
        trips = (stops >= refill).cumsum()
        next_trip = trips[place + 1]
        if (
            demands[stops[trips == next_trip]].any()
            and demands[stops[trips == next_trip - 1]].any()
        ):
            continue
        shorter = [*route[:place], *route[place + 1 :]]
        if value_of(encoded, slot, shorter) <= value_of(encoded, slot, route) + tolerance:
            route = shorter
    return route
