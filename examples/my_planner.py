"""A planner of your own: stormroute run --planner examples/my_planner.py:Greedy"""

import math

from stormroute.plugins import GrittingProblem, NoPlanError, Route


class Greedy:
    """Takes the passes in the order of their windows, and appends each where that is cheapest."""

    understands = ("types", "passes", "rounds", "shift")

    def plan(self, problem: GrittingProblem) -> list[Route]:
        routes = [Route(type=vehicle.type) for vehicle in problem.vehicles]
        for job in sorted(problem.jobs.values(), key=lambda job: job.window or (0, 0)):
            for name, offer in problem.types.items():
                new = [route for route in routes[len(problem.vehicles) :] if route.type == name]
                if len(new) < offer.spare and all(new):
                    routes.append(Route(type=name))  # One more of this type could leave its depot.
            endings = [[way] for way in job.ways]
            endings += [[refill, way] for refill in problem.refills for way in job.ways]
            best, least = None, math.inf
            for number, route in enumerate(routes):
                now = problem.price(number, route)
                for ending in endings:
                    # A route that breaks a rule has an infinite price.
                    extra = problem.price(number, route + ending, route.type) - now
                    problem.steps += 1_000
                    if extra < least:
                        best, least = (route, ending), extra
            if best is None:
                raise NoPlanError(f"no vehicle can take {job.id}")
            best[0].extend(best[1])
        return routes
