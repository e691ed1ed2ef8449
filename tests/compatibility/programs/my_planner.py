"""A planner of your own: stormroute run --planner examples/my_planner.py:Greedy"""

import math

from stormroute.plugins import GrittingProblem, NoPlanError, Pass


class Greedy:
    """Takes the streets in the order of their windows, and appends each where that is cheapest."""

    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        routes: list[list[Pass]] = [[] for _ in problem.vehicles]
        most = len(routes) + problem.spare
        for job in sorted(problem.jobs.values(), key=lambda job: job.window or (0, 0)):
            if len(routes) < most and (len(routes) == len(problem.vehicles) or routes[-1]):
                routes.append([])  # One more vehicle could leave the depot.
            endings = [[way] for way in job.ways]
            endings += [[refill, way] for refill in problem.refills for way in job.ways]
            best, least = None, math.inf
            for number, route in enumerate(routes):
                now = problem.price(number, route)
                for ending in endings:
                    # A route that breaks a rule has an infinite price.
                    extra = problem.price(number, route + ending) - now
                    problem.steps += 1_000
                    if extra < least:
                        best, least = (route, ending), extra
            if best is None:
                raise NoPlanError(f"no vehicle can take {job.ways[0].street}")
            best[0].extend(best[1])
        return routes
