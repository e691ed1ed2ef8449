"""From routes of tasks to every street that is driven, with its times."""

import math
from collections.abc import Sequence

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.encode.plan import Routes
from solver.gritting.encode.problem import Problem, Workspace, new_workspace
from solver.gritting.timing.evaluate import price
from solver.jit.kernels import Array
from solver.model import REFILL, Drive, Pass


def keeps_rules(encoded: Encoded, routes: Routes) -> bool:
    return all(price(*each)[1] for each in _priceable(encoded, list(enumerate(routes))))


def value_of(encoded: Encoded, slot: int, route: Sequence[int]) -> float:
    """For comparing the routes of one slot. It is infinite if the route breaks a rule."""
    value, feasible = price(*_priceable(encoded, [(slot, route)])[0])
    return value if feasible else math.inf


def timetable(encoded: Encoded, routes: Routes) -> list[list[Drive]]:
    """The drives of each vehicle that has a route now, even if it loses it, then of new ones."""
    driven, ends = encoded.driven(routes), [view.ends.tolist() for view in encoded.views]
    drives = []
    for (slot, route), priceable in zip(driven, _priceable(encoded, driven), strict=True):
        whole, own = encoded.whole(slot, route).tolist(), ends[encoded.kinds[slot]]
        idle = not route and slot >= encoded.shape.underway
        drives.append([] if idle else _drives(encoded.of(slot), own, whole, _shifts(*priceable)))
    return drives


def _priceable(
    encoded: Encoded, routes: Sequence[tuple[int, Sequence[int]]]
) -> list[tuple[Problem, Workspace, Array]]:
    """For each slot and its route, a problem that has its links, and the whole route in it."""
    found: dict[int, tuple[Problem, Workspace, Array]] = {}
    for view in encoded.views:
        own = {slot: encoded.whole(slot, r) for slot, r in routes if encoded.of(slot) is view}
        used = {slot: w for slot, w in own.items() if len(w) > 2 or slot < encoded.shape.underway}
        problem, renumbered = view.along(list(used.values()))
        work = new_workspace(problem, max(map(len, own.values()), default=2))
        found |= {slot: (view.problem, work, whole) for slot, whole in own.items()}
        found |= {slot: (problem, work, w) for slot, w in zip(used, renumbered, strict=True)}
    return [found[slot] for slot, _ in routes]


def _shifts(problem: Problem, work: Workspace, whole: Array) -> list[float]:
    """For each service, its start less the time that it takes to get there without waiting."""
    rules, size, start = problem.rules[0], len(whole) - 2, problem.tasks[whole[0]]
    ready = float(start["opens"])
    if not rules["timed"]:
        return [ready] * size
    one_block = not (rules["curved"] or rules["waiting"] or rules["refills"])
    if rules["centred"] and one_block and not start["pinned"]:
        # The middle of all the best times, past ones too. The middle of those still to come
        # would move later with each re-plan, and end at the very edge.
        start["opens"] = -1e18
    price(problem, work, whole)
    start["opens"] = ready
    shifts: list[float] = np.maximum(work.chain["shift"][:size], ready).tolist()
    return shifts


def _drives(
    encoded: Encoded, ends: list[list[int]], whole: list[int], shifts: list[float]
) -> list[Drive]:
    tasks, network, (after, before) = encoded.problem.tasks, encoded.network, ends
    on_demand = None if encoded.problem.cost.size else encoded.landmarks
    path, slowness = (on_demand or network).kept_path, network.driving.slowness
    clock = waited_until = float(tasks["opens"][whole[0]])
    drives: list[Drive] = []

    def drive(ways: Sequence[Pass], served: bool = False) -> None:
        nonlocal clock
        for name, origin in ways:
            street, start = network.streets[name], clock
            clock += slowness * (street.service_time if served else street.time)
            drives.append(Drive(name, origin, street.other_end(origin), start, clock, served))

    for last, task, shift in zip(whole, whole[1:], shifts, strict=False):
        # It waits where it stands, so that a new forecast can still send it elsewhere.
        clock += shift - waited_until
        waited_until, service = shift, encoded.way(task)
        if after[last] != before[task]:
            drive(path(after[last], before[task]))
        if service.street == REFILL:
            start, clock = clock, clock + float(tasks["duration"][task])
            drives.append(Drive(REFILL, service.origin, service.origin, start, clock, False))
        else:
            drive([service], served=True)
    drive(path(after[whole[-2]], before[whole[-1]]))
    return drives
