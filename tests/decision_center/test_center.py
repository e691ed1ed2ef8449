"""The centre with an operation that has no roads at all: only events and empty plans."""

from threading import Event

import pytest

from agents.messages import StationBriefing, WeatherReport
from agents.weather_station import WeatherStation
from decision_center.center import DecisionCenter
from decision_center.operation import Briefing, Plan
from decision_center.policy import Policy
from decision_center.strategies import STRATEGIES
from metronome import Message, Step, run_in_memory
from solver.budget import SECONDS_PER_STEP


class Minutes(Message, frozen=True):
    computations: tuple


class Paperwork(Briefing, frozen=True):
    steps: int = 0
    seconds: float = 0.0
    done_by: float = 1e9

    def open(self, planners):
        return self

    def receive(self, message):
        return True

    def task(self, frozen_until):
        def plan(budget):
            short = budget.steps is not None and budget.steps < self.steps
            return Plan(budget.steps if short else self.steps, self.seconds, finished=not short)

        return plan if frozen_until < self.done_by else None

    def apply(self, plan):
        return []

    def warnings(self):
        return ()

    def follow_up(self, now):
        return Step()

    def account(self, computations, solve_seconds):
        return Minutes(tuple(computations))


def computations(strategy, events, window, compute, unit=1, strategies=STRATEGIES, **work):
    opening = [
        Paperwork(Policy(strategy, "clerk", window, compute, unit), **work),
        StationBriefing(tuple(WeatherReport(time, 1) for time in events)),
    ]
    agents = {"decision_center": DecisionCenter(strategies), "weather_station": WeatherStation()}
    (minutes,) = run_in_memory(opening, agents.get, closing=["decision_center"])
    return minutes.computations


def replan(*arguments, **options):
    return [(c.start, c.end, c.outcome, c.events) for c in computations(*arguments, **options)]


def test_preemptive_drops_a_computation_and_carries_its_events():
    assert replan("preemptive", [100, 120, 130, 430], 100, 50) == [
        (100, 120, "interrupted", 1),
        (120, 130, "interrupted", 2),
        (130, 180, "applied", 3),
        (430, 480, "applied", 1),
    ]


def test_continuous_takes_up_waiting_events_as_soon_as_a_computation_ends():
    assert replan("continuous", [100, 120, 130, 430], 100, 50) == [
        (100, 150, "applied", 1),
        (150, 200, "applied", 2),
        (430, 480, "applied", 1),
    ]


def test_never_keeps_the_first_plan():
    assert replan("never", [100, 120], 100, 50) == []


def test_buffered_holds_events_until_the_window_ends():
    assert replan("buffered", [100, 120, 130], 100, 50) == [
        (100, 150, "applied", 1),
        (200, 250, "applied", 2),
    ]


@pytest.mark.parametrize("strategy", ["preemptive", "continuous", "buffered"])
def test_at_one_instant_a_computation_ends_then_all_events_are_one_batch(strategy):
    assert replan(strategy, [10, 15, 15], 5, 5) == [(10, 15, "applied", 1), (15, 20, "applied", 2)]


@pytest.mark.parametrize("strategy", ["preemptive", "continuous", "buffered"])
def test_an_overtime_doubles_the_window_and_starts_again_with_all_events(strategy):
    made = computations(strategy, [10, 12, 100], 2, 7)
    assert [(c.start, c.end, c.window, c.events, c.outcome) for c in made] == [
        (10, 12, 2, 1, "overtime"),
        (12, 16, 4, 2, "overtime"),
        (16, 23, 8, 2, "applied"),
        (100, 107, 8, 1, "applied"),
    ]


def test_what_is_known_at_time_0_goes_into_the_first_plan():
    assert replan("continuous", [0, 0, 3], 0, 0) == [(3, 3, "applied", 1)]


def test_an_event_that_leaves_nothing_to_plan_starts_none():
    assert replan("continuous", [10, 45], 10, 1, done_by=50) == [(10, 11, "applied", 1)]


def test_under_preemptive_such_an_event_still_drops_the_computation_under_way():
    assert replan("preemptive", [38, 41], 10, 5, done_by=50) == [(38, 41, "interrupted", 1)]


def test_work_is_counted_steps_in_the_scenario_s_time_units():
    steps = round(90 / SECONDS_PER_STEP)
    first, second = computations("continuous", [10], 2, "work", unit=30, steps=steps)
    assert (first.end, first.outcome) == (12, "overtime")
    assert (second.end, second.outcome) == (pytest.approx(15), "applied")


def test_measured_is_the_planner_s_seconds_in_time_units():
    assert replan("continuous", [10], 5, "measured", unit=30, seconds=60) == [
        (10, 12, "applied", 1)
    ]


def test_the_budget_is_the_window():
    assert Policy("", "", 2, "measured", 30).budget(2, Event()).seconds == 60
    assert Policy("", "", 2, "work", 30).budget(2, Event()).steps == pytest.approx(
        60 / SECONDS_PER_STEP
    )
    assert Policy("", "", 2, "work").budget(None, Event()).steps is None


def test_a_planner_that_counts_no_steps_takes_no_time_with_one_warning(caplog):
    timeline = replan("continuous", [10, 20], 5, "work")
    assert timeline == [(10, 10, "applied", 1), (20, 20, "applied", 1)]
    assert caplog.text.count('"clerk" counts no steps') == 1


def test_a_strategy_is_any_class_with_start_at():
    class OnTheHour:
        def start_at(self, moment):
            return -(-moment.now // 60) * 60

    timeline = replan("hourly", [10, 20, 70], 5, 1, strategies={"hourly": OnTheHour})
    assert timeline == [(60, 61, "applied", 2), (120, 121, "applied", 1)]


def test_a_later_event_does_not_put_off_the_start_that_a_strategy_asked_for():
    class InAMinute:
        def start_at(self, moment):
            return min(moment.now + 60, 1000)  # The cap lets a faulty run end.

    timeline = replan("patient", [10, 50], 5, 1, strategies={"patient": InAMinute})
    assert timeline == [(70, 71, "applied", 2)]
