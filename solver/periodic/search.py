"""`search` and `two-phase-search`: cut the fleet as far as it will go, then cut the cost."""

from solver.periodic.job import Job
from solver.periodic.posing import least_fleet
from solver.periodic.problem import Week, rank
from solver.periodic.two_phase import two_phase
from solver.periodic.yard import Yard

FLEET_SHARE = 0.3
"""Of the budget: the most that is spent in vain on doing without one more vehicle."""
LAST_TRY = 0.8
FLEET_HEAT, HOT, COLD = 0.2, 0.55, 0.05
COOLING_STEPS = 20
"""Times the visits cubed. A small problem gains more from several coolings than from a slow one."""
SHORTEST_COOLING = 500_000


def search(job: Job, *, free: bool = True) -> Week:
    """Unless `free`, each street keeps the days that `two-phase` gives it."""
    best = two_phase(job.problem, job.meter)
    least = least_fleet(job.problem, None if free else best.options)
    yard = job.yard(least, rank(best)[0], free=free)
    while rank(best)[0] > least and _one_fewer(job, yard, best):
        pass
    _cool(job, yard, best)
    return best


def _one_fewer(job: Job, yard: Yard, best: Week) -> bool:
    fleet, until = rank(best)[0] - 1, min(job.share + FLEET_SHARE, LAST_TRY)
    start = fleet
    while rank(best)[0] > fleet and job.share < until:
        job.anneal(yard, best, FLEET_HEAT, job.round, start)
        job.report(best)
        start = 0
    return rank(best)[0] <= fleet


def _cool(job: Job, yard: Yard, best: Week) -> None:
    length = max(COOLING_STEPS * job.visits**3, SHORTEST_COOLING)
    while (began := job.share) < 1:
        yard.status["price"] = job.problem.rules["usual_cost"]
        job.anneal(yard, best, HOT, job.round, rank(best)[0])
        coolings = max(round((1 - began) * job.expected / length), 1)
        end = 1.0 if coolings == 1 else began + (1 - began) / coolings
        while (share := job.share) < end:
            heat = HOT * (COLD / HOT) ** ((share - began) / (end - began))
            smaller = rank(best)[0] < yard.status["fleet"][0]
            job.anneal(yard, best, heat, job.round, rank(best)[0] if smaller else 0)
            job.report(best)
