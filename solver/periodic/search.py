"""`search` and `two-phase-search`: cut the fleet as far as it will go, then cut the cost."""

from solver.periodic.encoding import least_fleet
from solver.periodic.problem import Week, rank
from solver.periodic.state import State
from solver.periodic.two_phase import two_phase
from solver.periodic.worker import Worker

FLEET_SHARE, LAST_TRY = 0.3, 0.8
"""The share of the budget for trying one vehicle fewer, and the share at which trying ends."""
FLEET_TEMPERATURE, HOT, COLD = 0.2, 0.55, 0.05
"""While cutting the fleet, and at the two ends of a cooling, in typical streets."""
COOLING_STEPS, SHORTEST_COOLING = 20, 500_000
"""A cooling takes the visits cubed times the first, so a small problem gets several."""


def search(worker: Worker, *, free: bool = True) -> Week:
    """Unless `free`, each street keeps the days that `two-phase` gives it."""
    best = two_phase(worker.problem, worker.meter)
    least = least_fleet(worker.problem, None if free else best.options)
    state = worker.state(least, rank(best)[0], free=free)
    while rank(best)[0] > least and _one_fewer(worker, state, best):
        pass
    _cool(worker, state, best)
    return best


def _one_fewer(worker: Worker, state: State, best: Week) -> bool:
    fleet, until = rank(best)[0] - 1, min(worker.share + FLEET_SHARE, LAST_TRY)
    start = fleet
    while rank(best)[0] > fleet and worker.share < until:
        worker.anneal(state, best, FLEET_TEMPERATURE, worker.round, start)
        worker.report(best)
        start = 0
    return rank(best)[0] <= fleet


def _cool(worker: Worker, state: State, best: Week) -> None:
    length = max(COOLING_STEPS * worker.visits**3, SHORTEST_COOLING)
    while (began := worker.share) < 1:
        state.status["price"] = worker.problem.rules["typical_cost"]
        worker.anneal(state, best, HOT, worker.round, rank(best)[0])
        coolings = max(round((1 - began) * worker.expected / length), 1)
        end = 1.0 if coolings == 1 else began + (1 - began) / coolings
        while (share := worker.share) < end:
            temperature = HOT * (COLD / HOT) ** ((share - began) / (end - began))
            smaller = rank(best)[0] < state.status["fleet"][0]
            worker.anneal(state, best, temperature, worker.round, rank(best)[0] if smaller else 0)
            worker.report(best)
