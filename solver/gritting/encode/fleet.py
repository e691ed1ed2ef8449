"""The vehicles of a situation: their tasks, their refills, and a slot for each."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from solver.gritting.encode.plan import Shape
from solver.gritting.encode.problem import TASK
from solver.gritting.situation import Situation
from solver.jit.kernels import Array
from solver.model import REFILL, ROUNDING, Fleet, InfeasibleError
from solver.roads.network import Network

PLAN_CELLS = 4_000_000
"""Beyond this many cells, a plan has slots for a few times the least fleet, not one a street."""


def vehicle_tasks(network: Network, type_id: str, fleet: Fleet, situation: Situation) -> Array:
    """One type's depot, then the vehicles on the road, then a blank if their number is odd."""
    count = 1 + len(situation.underway)
    tasks = np.zeros(count + count % 2, TASK)
    tasks["row"], tasks["column"] = network.leaving(fleet.depot), network.home(fleet)
    tasks["opens"], tasks["fresh"][0] = max(situation.earliest, fleet.available), True
    tasks["closes"] = math.inf if fleet.deadline is None else fleet.deadline
    for task, vehicle in zip(tasks[1:], situation.underway, strict=False):
        task["demand"], task["opens"] = vehicle.load, max(vehicle.ready, situation.earliest)
        if vehicle.type != type_id:
            continue
        last, due = vehicle.last, fleet.due_home(vehicle.left)
        serving = vehicle.serving and last.street != REFILL and network.streets[last.street].service
        task["row"] = network.after_service(last) if serving else network.after(last)
        task["closes"] = math.inf if due is None else due
        task["pinned"] = not fleet.waiting and last.street != REFILL
        if last.street == REFILL and fleet.may_end_at(last.origin):  # To stay is never late.
            task["closes"] = max(task["closes"], task["opens"])
    return tasks


def refill_tasks(network: Network, fleet: Fleet, nodes: Sequence[str]) -> Array:
    """Two for each place where any type refills. This type cannot reach the others' own."""
    tasks, own = np.zeros(len(nodes), TASK), fleet.refill.nodes if fleet.refill else ()
    tasks["row"] = [network.leaving(node) for node in nodes]
    tasks["column"] = [network.reaching(n) if n in own else network.nowhere for n in nodes]
    tasks["duration"] = fleet.refill.time if fleet.refill else 0
    tasks["allowed"] = [node in own for node in nodes]
    return tasks.repeat(2)


def shape_of(
    demands: Array, fleets: Mapping[str, Fleet], situation: Situation, sizes: Sequence[int]
) -> tuple[Shape, list[int]]:
    """The room for plans whose routes now have these sizes, and each type's spare slots."""
    streets, capacity = len(demands), max(fleet.capacity for fleet in fleets.values())
    fit = int(np.searchsorted(np.cumsum(np.sort(demands)), capacity + ROUNDING, "right"))
    # Twice what fits leaves room for the overloads that the methods pass through.
    width = max([1, min(streets, 2 * fit), *sizes]) + 2
    if any(fleet.refill and fleet.refill.nodes for fleet in fleets.values()):
        fit, width = streets, 2 * streets + sum(sizes) + 4
    in_use, spares = Counter(_types_in_use(situation)), []
    for name, fleet in fleets.items():
        least = math.ceil(math.fsum(demands) / max(fleet.capacity, ROUNDING))
        limits = [streets, max(PLAN_CELLS // width // len(fleets), 4 * least + 16)]
        limits += [] if fleet.vehicles is None else [max(0, fleet.vehicles - in_use[name])]
        spare = situation.spare_of(name)
        spares.append(min(limits if spare is None else [*limits, spare]))
    slots = len(sizes) + sum(spares)
    if slots * fit < streets:
        raise InfeasibleError(
            f"{streets} streets are left, but {slots} vehicles of capacity {capacity:g} can "
            f"serve at most {slots * fit}. Raise fleet.vehicles or fleet.capacity."
        )
    return Shape(slots, width, len(situation.underway)), spares


def slot_kinds(type_ids: Sequence[str], situation: Situation, spares: Sequence[int]) -> list[int]:
    """The type of each slot: the vehicles that have routes, and then a spare of each in turn."""
    turns = (kind for turn in range(max(spares)) for kind, n in enumerate(spares) if turn < n)
    return [*map(type_ids.index, _types_in_use(situation)), *turns]


def _types_in_use(situation: Situation) -> list[str]:
    return [*(vehicle.type for vehicle in situation.underway), *situation.types_parked]
