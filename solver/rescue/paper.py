"""The paper's four planners, each over all categories."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from solver.jit.kernels import Array, entry
from solver.rescue.bfi import best_insertion
from solver.rescue.encoding import Encoded
from solver.rescue.fip import phase_out
from solver.rescue.ordering import new_workspace
from solver.rescue.problem import Plan, Problem, spent
from solver.rescue.routes import take, unload_if_full


@entry
def earliest_deadline_first(problem: Problem, plan: Plan, queue: Array) -> None:
    for unit in range(len(problem.units)):
        unload_if_full(problem, plan, unit)
    for need in queue:
        while problem.needs[need].pending and not spent(problem):
            first, soonest = 0, math.inf
            for unit in range(len(problem.units)):
                free = plan.stops[unit, plan.routes[unit].size - 1].leave
                if free < soonest:
                    first, soonest = unit, free
            take(problem, plan, first, plan.routes[first].size, need)
            unload_if_full(problem, plan, first)


def by_deadline(encoded: Encoded) -> Plan:
    plan = encoded.start(keep=False)
    earliest_deadline_first(encoded.problem, plan, encoded.queue(encoded.problem.needs["deadline"]))
    return plan


def _edf(categories: Sequence[Encoded]) -> list[Plan]:
    return [by_deadline(encoded) for encoded in categories]


def _bfi(categories: Sequence[Encoded], question_order: bool) -> list[Plan]:
    work = new_workspace(max(len(encoded.needs) for encoded in categories))
    plans = []
    for encoded in categories:
        plans.append(encoded.start(keep=False))
        needs = encoded.problem.needs
        queue = encoded.queue(-needs["priority"], -needs["people"])
        if not best_insertion(encoded.problem, plans[-1], queue, work, question_order):
            return _edf(categories)  # The paper drops the whole computation.
    return plans


def _phased(encoded: Encoded) -> Plan:
    queue = encoded.queue(-encoded.problem.needs["priority"])
    while not phase_out(encoded.problem, plan := encoded.start(keep=True), queue):
        encoded.width *= 2
    return plan


PLANNERS: dict[str, Callable[[Sequence[Encoded]], list[Plan]]] = {
    "bfi": partial(_bfi, question_order=False),
    "bfioq": partial(_bfi, question_order=True),
    "fip": lambda categories: [_phased(encoded) for encoded in categories],
    "edf": _edf,
}
