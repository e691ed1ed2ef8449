"""Plain CARP for PyVRP: each edge is a group of two clients, of which exactly one is visited."""

import time
from itertools import groupby

import numpy as np
import pyvrp

from benchmarks.peers.harness import Stops


def routes(stops: Stops, seconds: float, seed: int) -> list[list[int]]:
    streets = [number // 2 for number in stops.numbers[1:]]
    edges = [list(both) for _, both in groupby(range(len(streets)), streets.__getitem__)]
    demands = stops.tasks["demand"][1:].astype(int).tolist()
    distances = stops.costs().round().astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in stops.numbers],
        clients=[
            pyvrp.Client(client + 1, delivery=[demands[client]], required=False, group=group)
            for group, edge in enumerate(edges)
            for client in edge
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(len(edges), capacity=[int(stops.fleet.capacity)])],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
        groups=[pyvrp.ClientGroup(edge) for edge in edges],
    )
    end = time.process_time() + seconds
    best = pyvrp.solve(data, lambda _: time.process_time() >= end, seed, collect_stats=False).best
    if not best.is_feasible():
        raise SystemExit(f"PyVRP found no feasible plan in {seconds:g} s. Give it longer.")
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
