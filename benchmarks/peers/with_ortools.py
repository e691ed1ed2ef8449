"""One-way streets with soft windows for OR-Tools: no slack, free departure, guided local search."""

import math
import time
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.stops import Stops
from stormroute.plugins import GrittingProblem, NoPlanError, Pass

SCALE = 100
"""OR-Tools counts in whole numbers, and the grids' times have two decimals."""


class OrTools:
    """A plug-in for `solve`. Without a time limit it takes a second for each unit of effort."""

    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        stops = Stops(problem)
        return list(map(stops.route, _routes(problem, stops, problem.seconds or problem.effort)))


def _routes(problem: GrittingProblem, stops: Stops, seconds: float) -> list[list[int]]:
    demands, capacity = [0, *(int(job.demand) for job in stops.jobs)], int(problem.capacity)
    # Enough never to bind. Every further vehicle would only slow its search.
    vehicles = 2 * math.ceil(sum(demands) / capacity) + 4
    manager = pywrapcp.RoutingIndexManager(len(demands), vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(_scaled(stops.costs())))
    model.SetFixedCostOfAllVehicles(round(SCALE * problem.fixed_cost))
    model.AddDimension(model.RegisterUnaryTransitVector(demands), 0, capacity, True, "salt")
    _add_windows(model, manager, stops)

    settings = pywrapcp.DefaultRoutingSearchParameters()
    # It ended cheaper than savings and parallel cheapest insertion on each of three grids tried.
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    # Its own limit is on the wall clock, which a busy machine would turn against it.
    settings.time_limit.FromSeconds(math.ceil(10 * seconds + 10))
    end = time.process_time() + seconds
    model.AddAtSolutionCallback(
        lambda: model.CancelSearch() if time.process_time() >= end else None
    )
    solution = model.SolveWithParameters(settings)
    if solution is None:
        raise NoPlanError(f"OR-Tools found no plan in {seconds:g} s")

    def route(vehicle: int) -> list[int]:
        visits, index = [], model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            visits.append(manager.IndexToNode(index))
        return visits

    return [route(vehicle) for vehicle in range(vehicles)]


def _add_windows(model: Any, manager: Any, stops: Stops) -> None:
    times = stops.times()
    timed = {stop: job for stop, job in enumerate(stops.jobs, 1) if job.window}
    last = max((job.window[1] for job in timed.values()), default=0)
    horizon = int(SCALE * (last + times.max(axis=1).sum()))
    model.AddDimension(model.RegisterTransitMatrix(_scaled(times)), 0, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    for stop, job in timed.items():
        index = manager.NodeToIndex(stop)
        opens, closes = (max(0, round(SCALE * edge)) for edge in job.window)
        clock.SetCumulVarSoftLowerBound(index, opens, round(job.early))
        clock.SetCumulVarSoftUpperBound(index, closes, round(job.late))


def _scaled(matrix: np.ndarray) -> Any:
    return np.rint(SCALE * matrix).astype(np.int64).tolist()
