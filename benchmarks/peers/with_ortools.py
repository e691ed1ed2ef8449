"""One-way streets with soft windows for OR-Tools: no slack, free departure, guided local search."""

import math
import time
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.harness import Stops
from solver.kernels import Array
from stormroute.plugins import GrittingProblem, Pass

SCALE = 100
"""OR-Tools counts in whole numbers, and the grids' times have two decimals."""


class OrTools:
    """As a plug-in, for `solve`. Without a time limit it takes a second for each unit of effort."""

    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        # The matrices are taken whole, which a plug-in outside this project could not do.
        posed = problem._posed
        stops = Stops(posed, problem._fleet)
        found = routes(stops, problem.seconds or problem.effort, problem.seed)
        return [[posed.way(stops.numbers[stop]) for stop in route] for route in found]


def routes(stops: Stops, seconds: float, _seed: int) -> list[list[int]]:
    demands, capacity = stops.tasks["demand"].astype(int).tolist(), int(stops.fleet.capacity)
    # Enough never to bind. Every further vehicle would only slow its search.
    vehicles = 2 * math.ceil(sum(demands) / capacity) + 4
    manager = pywrapcp.RoutingIndexManager(len(demands), vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(_scaled(stops.costs())))
    model.SetFixedCostOfAllVehicles(round(SCALE * stops.fleet.fixed_cost))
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
        raise SystemExit(f"OR-Tools found no plan in {seconds:g} s. Give it longer.")

    def route(vehicle: int) -> list[int]:
        visits, index = [], model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            visits.append(manager.IndexToNode(index))
        return visits

    return [route(vehicle) for vehicle in range(vehicles)]


def _add_windows(model: Any, manager: Any, stops: Stops) -> None:
    times, tasks = stops.times(), stops.tasks
    horizon = int(SCALE * (tasks["closes"][1:].max() + times.max(axis=1).sum()))
    model.AddDimension(model.RegisterTransitMatrix(_scaled(times)), 0, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    for stop, task in enumerate(tasks[1:], 1):
        index = manager.NodeToIndex(stop)
        opens, closes = (max(0, round(SCALE * task[edge])) for edge in ("opens", "closes"))
        clock.SetCumulVarSoftLowerBound(index, opens, round(task["early"]))
        clock.SetCumulVarSoftUpperBound(index, closes, round(task["late"]))


def _scaled(matrix: Array) -> Any:
    return np.rint(SCALE * matrix).astype(np.int64).tolist()
