"""The paper's four planners, each over all categories."""

from collections.abc import Callable, Sequence
from functools import partial

from solver.rescue.bfi import best_insertion
from solver.rescue.edf import earliest_deadline_first
from solver.rescue.fip import phase_out
from solver.rescue.ordering import new_bench
from solver.rescue.posing import Posed
from solver.rescue.problem import Plan


def by_deadline(posed: Posed) -> Plan:
    plan = posed.start(keep=False)
    earliest_deadline_first(posed.problem, plan, posed.queue(posed.problem.needs["deadline"]))
    return plan


def _edf(categories: Sequence[Posed]) -> list[Plan]:
    return [by_deadline(posed) for posed in categories]


def _bfi(categories: Sequence[Posed], question_order: bool) -> list[Plan]:
    bench = new_bench(max(len(posed.needs) for posed in categories))
    plans = []
    for posed in categories:
        plans.append(posed.start(keep=False))
        needs = posed.problem.needs
        queue = posed.queue(-needs["priority"], -needs["people"])
        if not best_insertion(posed.problem, plans[-1], queue, bench, question_order):
            return _edf(categories)  # The paper drops the whole computation.
    return plans


def _phased(posed: Posed) -> Plan:
    queue = posed.queue(-posed.problem.needs["priority"])
    while not phase_out(posed.problem, plan := posed.start(keep=True), queue):
        posed.width *= 2
    return plan


PLANNERS: dict[str, Callable[[Sequence[Posed]], list[Plan]]] = {
    "bfi": partial(_bfi, question_order=False),
    "bfioq": partial(_bfi, question_order=True),
    "fip": lambda categories: [_phased(posed) for posed in categories],
    "edf": _edf,
}
