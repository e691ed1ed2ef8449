"""The arc formulation of Tagmouti, Gendreau and Potvin (2007), given whole to HiGHS.

The numbers in the comments are those of their constraints. As printed, (6) lets a vehicle wait and
(7) lets its load grow back: here (6) is an equation, and (7) is turned round.
"""

import itertools
import time
from typing import NamedTuple

import highspy

from stormroute import Scenario


class Outcome(NamedTuple):
    cost: float
    lower_bound: float
    optimal: bool
    cpu: float
    """In HiGHS, without building the model."""


def solve(town: Scenario, vehicles: int, seconds: float) -> Outcome:
    """For a scenario from a Solomon file. `seconds` are processor time."""
    highs = _model(town, vehicles)
    highs.setOptionValue("mip_rel_gap", 1e-7)
    began = time.process_time()

    def watch(event: highspy.HighsCallbackEvent) -> None:
        if time.process_time() - began > seconds:
            event.interrupt()

    highs.cbMipInterrupt += watch
    highs.run()
    info, status, cpu = highs.getInfo(), highs.getModelStatus(), time.process_time() - began
    optimal = status == highspy.HighsModelStatus.kOptimal
    if not optimal and cpu < seconds:
        raise SystemExit(f"HiGHS failed on {town.name}: {highs.modelStatusToString(status)}.")
    return Outcome(info.objective_function_value, info.mip_dual_bound, optimal, cpu)


def _model(town: Scenario, vehicles: int) -> highspy.Highs:
    fleet, highs = town.fleet, highspy.Highs()
    highs.silent()
    loops = {street.origin: street for street in town.streets if street.service}
    drives = {(street.origin, street.target): street.time for street in town.streets}
    out, home = object(), object()
    arcs = {
        (i, j): drives.get((i if i in loops else fleet.depot, j if j in loops else fleet.depot), 0)
        for i, j in itertools.product([out, *loops], [*loops, home])
        if i != j
    }
    objective = [sum(loop.service_cost for loop in loops.values())]
    entering = {j: [] for j in loops}
    for _ in range(vehicles):  # (2)
        x = {arc: highs.addBinary() for arc in arcs}  # (10), (11)
        start = {i: highs.addVariable(0, fleet.deadline) for i in (out, *loops, home)}  # (8)
        left = {i: highs.addVariable(0, fleet.capacity) for i in start}  # (9)
        highs.addConstr(highs.qsum(x[i, j] for i, j in arcs if i is out) == 1)  # (3)
        highs.addConstr(highs.qsum(x[i, j] for i, j in arcs if j is home) == 1)  # (5)
        objective.append(fleet.fixed_cost * (1 - x[out, home]))
        for (i, j), drive in arcs.items():
            step = drive + (loops[i].service_time if i in loops else 0)
            demand = loops[j].service.demand if j in loops else 0
            idle, slack = 1 - x[i, j], start[j] - start[i] - step
            highs.addConstr(slack >= -(fleet.deadline + step) * idle)  # (6)
            highs.addConstr(slack <= (fleet.deadline - step) * idle)
            highs.addConstr(left[j] - left[i] + demand <= (fleet.capacity + demand) * idle)  # (7)
            objective.append(drive * x[i, j])
        for j, loop in loops.items():
            visits = highs.qsum(x[arc] for arc in arcs if arc[1] == j)
            highs.addConstr(visits == highs.qsum(x[arc] for arc in arcs if arc[0] == j))  # (4)
            entering[j].append(visits)
            # A vehicle that does not come is free to put its time inside the window.
            (opens, closes), extra = loop.service.window, highs.addVariable()
            highs.addConstr(extra >= town.timing.early * (opens - start[j]))
            highs.addConstr(extra >= town.timing.late * (start[j] - closes))
            objective.append(extra)
    for visits in entering.values():
        highs.addConstr(highs.qsum(visits) == 1)  # (1)
    highs.setObjective(highs.qsum(objective[1:]) + objective[0])
    return highs
