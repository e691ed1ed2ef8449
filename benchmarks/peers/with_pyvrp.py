"""Plain CARP for PyVRP: each edge is a group of two clients, of which exactly one is visited."""

import time
from itertools import groupby

import numpy as np
import pyvrp

from benchmarks.peers.stops import Stops
from stormroute.plugins import GrittingProblem, NoPlanError, Pass


class PyVrp:
    """A plug-in for `solve`. Without a time limit it takes a second for each unit of effort."""

    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        stops, seconds = Stops(problem), problem.seconds or problem.effort
        data = _model(stops, problem.capacity)
        end = time.process_time() + seconds
        best = pyvrp.solve(
            data, lambda _: time.process_time() >= end, problem.seed, collect_stats=False
        ).best
        if not best.is_feasible():
            raise NoPlanError(f"PyVRP found no feasible plan in {seconds:g} s")
        return [
            stops.route(visit.idx + 1 for visit in route if visit.is_client())
            for route in best.routes()
        ]


def _model(stops: Stops, capacity: float) -> pyvrp.ProblemData:
    streets = [way.street for way in stops.ways]
    edges = [list(both) for _, both in groupby(range(len(streets)), streets.__getitem__)]
    demands = [int(job.demand) for job in stops.jobs]
    distances = stops.costs().round().astype(np.int64)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in distances],
        clients=[
            pyvrp.Client(client + 1, delivery=[demands[client]], required=False, group=group)
            for group, edge in enumerate(edges)
            for client in edge
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(len(edges), capacity=[int(capacity)])],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
        groups=[pyvrp.ClientGroup(edge) for edge in edges],
    )
