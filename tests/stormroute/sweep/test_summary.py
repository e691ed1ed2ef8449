import pytest

from stormroute.sweep.page import charts
from stormroute.sweep.plan import Row
from stormroute.sweep.sources import Source
from stormroute.sweep.summary import critical_t, summarise
from stormroute.sweep.worker import Outcome


@pytest.mark.parametrize(
    ("freedom", "tabled"), [(1, 12.706), (2, 4.303), (5, 2.571), (30, 2.042), (1000, 1.962)]
)
def test_students_t_is_as_tabled(freedom, tabled):
    assert critical_t(freedom) == pytest.approx(tabled, abs=5e-4)


def done(**planners):
    return [
        (
            Row(Source(scenario, "", "", {}, {}), {"planner": planner, "seed": seed}, None, ""),
            Outcome({"cost": cost}) if cost else Outcome(error="failed"),
        )
        for planner, scenarios in planners.items()
        for scenario, costs in zip("abc", scenarios, strict=False)
        for seed, cost in enumerate(costs)
    ]


def test_pairs_are_scenarios_that_both_finished_each_averaged_over_its_seeds():
    _, new = summarise(done(old=[[10, 10], [100, 100], [7, 7]], new=[[8, 10], [97, 97], [0]]))[
        "all"
    ]
    assert (new.runs, new.failed, new.ratio, new.relative) == (5, 1, 106 / 110, [1, 1])
    assert new.difference == pytest.approx((-2, 12.706), abs=1e-3)


def test_one_scenario_is_paired_by_seed():
    old, new = summarise(done(old=[[10, 20]], new=[[11, 21]]))["all"]
    assert (new.difference, old.relative, new.relative) == ((1, 0), [1, 1], [1.1, 1.05])


def test_a_failure_is_never_close_to_the_best():
    parts = summarise(done(old=[[10], [10]], new=[[9], [0]]))
    (profile,) = (chart for chart in charts(parts) if chart.title == "How often, how close")
    assert [series.y[-1] for series in profile.series] == [100, 50]


def test_a_scenario_without_turn_costs_counts_as_paying_none():
    (first, _), (second, _) = done(only=[[10], [20]])
    runs = [(first, Outcome({"cost": 10, "turns": 4})), (second, Outcome({"cost": 20}))]
    assert summarise(runs)["all"][0].means == {"turns": 2, "solve_seconds": 0}
