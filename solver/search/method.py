"""`search`: cool one plan from hot to cold, and keep the best of each region that it passes."""

import math
from concurrent.futures import ThreadPoolExecutor

from solver.evaluate import price
from solver.posing import Answer, Posed
from solver.search.allowance import Allowance
from solver.search.crew import Crew
from solver.search.neighbours import nearest_streets, ranking_steps
from solver.search.tours import Tour, assign, recombine, total
from solver.search.worker import K
from solver.stopwatch import Stopwatch

LONGEST_ROUND = 4_000_000
SHORTEST_ROUND = 100_000
INFO = {}


def _current(posed: Posed) -> tuple[list[Tour], list[int], bool]:
    """The tours to start from, the streets that they lack, and whether they would do as a plan."""
    desk, tours, lawful = posed.desk(), [], True
    for slot, route in enumerate(posed.current):
        if route or slot < posed.shape.underway:
            whole = posed.whole(slot, route)
            value, keeps_rules = price(posed.problem, desk, whole)
            tours.append(Tour(int(whole[0]), list(route), value))
            lawful &= keeps_rules
    served = {task >> 1 for tour in tours for task in tour.tasks}
    missing = [street for street in range(posed.streets) if street not in served]
    return tours, missing, lawful and not missing


def search(posed: Posed, watch: Stopwatch) -> Answer:
    budget = watch.budget
    start, missing, usable = _current(posed)
    allowance = Allowance(posed, watch, afresh=not usable)
    setting_up = ranking_steps(posed.streets)
    if usable and allowance.limited and allowance.share(2 * setting_up) == 1:
        return Answer(posed.current, 1, finished=not watch.cancelled)

    best = start if usable else None
    scale = math.fsum(posed.problem.tasks["drive"]) / len(posed.ways) or 1.0
    near = nearest_streets(posed.problem)
    round_steps = min(
        max(allowance.expected_steps / K["epochs"], SHORTEST_ROUND), LONGEST_ROUND * budget.threads
    )
    hot, cold = scale * K["rehot" if usable else "hot"], scale * K["cold"]
    cycles, cycle = K["pop"], 0
    with ThreadPoolExecutor(budget.threads) as pool:
        crew = Crew(posed, near, scale, budget.seed, budget.threads, pool)
        crew.begin(start, missing)
        share = 0.0
        while share < 1:
            steps = max(
                min(round_steps, allowance.left(setting_up + crew.steps, budget.threads)), 0
            )
            phase = share * cycles % 1
            if int(share * cycles) > cycle and K["kick"] > 0 and best:
                hot = scale * K["kick"]
                crew.begin(best, ())
            cycle = int(share * cycles)
            for found in crew.anneal(
                hot * (cold / hot) ** phase, math.ceil(steps) + budget.threads
            ):
                best = found if best is None else recombine(posed, best, found)
            share = allowance.share(setting_up + crew.steps)
            if budget.progress and best is not None:
                budget.progress(share, posed.base_cost + total(best))
    INFO.update(it=sum(int(w.yard.status["iterations"][0]) for w in crew._workers))
    if usable and best is not None:
        best = recombine(posed, start, best)
    steps = setting_up + crew.steps
    in_time = budget.steps is None or steps <= budget.steps
    finished = in_time and not watch.cancelled and (best is not None or not allowance.limited)
    return Answer(None if best is None else assign(posed, best), steps, finished)
