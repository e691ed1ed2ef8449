"""What the tries of one computation share."""

from types import SimpleNamespace

from decision_center.gritting.planning import Planning
from decision_center.gritting.timetable import Timetable
from decision_center.gritting.tries import Tries
from solver.budget import Budget
from solver.gritting.situation import Solution
from solver.gritting.town import Town
from solver.model import Fleet, InfeasibleError, Service, Street, Timing

TOWN = Town([Street("loop", "a", "a", 1, service=Service(demand=1))], Fleet("a", 1), Timing())


def test_a_second_try_gets_the_seconds_that_are_left_and_the_plan_counts_both(monkeypatch):
    clock, limits = SimpleNamespace(now=0.0), []
    monkeypatch.setattr("solver.budget.time", SimpleNamespace(perf_counter=lambda: clock.now))

    def plan(situation, budget):
        limits.append(budget.seconds)
        if len(limits) == 1:
            clock.now += 7
            raise InfeasibleError("not with a reserve")
        return Solution([], steps=1, seconds=2.0, finished=True)

    timetable = Timetable(TOWN)
    planning = Planning(
        TOWN, timetable.work, "own", {"own": lambda *_: SimpleNamespace(plan=plan)}, True
    )
    projection = timetable.project(0.0, lambda *_: None)
    answer = Tries(planning.plan, {}, projection, projection, None, projection)(Budget(seconds=10))
    assert (limits, answer.seconds) == ([10, 3], 9)
