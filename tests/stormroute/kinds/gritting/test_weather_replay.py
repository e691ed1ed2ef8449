import random
from functools import partial

import pytest
from msgspec.structs import replace

from stormroute import Forecast, Incident, Weather, run, solve
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.registry import replay_of
from stormroute.outputs.report.runs import runs_page
from stormroute.runtime.run_folder import read_run
from tests.support.frosts import EMPTY, FALSE_ALARM, PATCHY, frost

FIRST = "At Fri 22:00: 75\N{EN DASH}100% chance of frost, at about Sat 01:29."


@pytest.fixture
def played(tmp_path):
    def played(scenario, job=run):
        job(scenario, out=tmp_path / "night", effort=0.01)
        return replay_of(read_run(tmp_path / "night"))

    return played


def states(replay, road):
    (scene,) = replay.scenes
    changes = scene.stories[road].changes
    return [(time, scene.states[state].label if state >= 0 else None) for time, state in changes]


def test_a_patchy_frost_is_told_in_four_parts(played):
    replay = played(frost(PATCHY))
    assert replay.headlines == {
        "Forecast": FIRST,
        "What came": "The frost reached 2 of 3 streets, from Sat 00:20 to Sat 01:00.",
        "Call-out": "1 truck left at Sat 00:00, 20 min before the frost began. "
        "The frost got to 1 street first.",
        "What it cost": "£284. 300 kg of salt went for nothing, in 1 pass.",
    }
    assert states(replay, 1) == [(0, "waiting"), (180, "for nothing")]
    assert [step.details["timing"] for step in replay.scenes[0].trucks[0].steps] == [
        "on time",
        "not needed",
        "late",
    ]
    forecasts, leads, salt = replay.charts[:3]
    assert [(each.name, each.y, each.spans) for each in forecasts.series] == [
        ("issued", [0, 1], ()),
        ("frost forecast", [0, 1], [(180, 240), (180, 250)]),
        ("came", [2], [(140, 180)]),
        ("truck leaves", [3], ()),
    ]
    assert (leads.series[0].y, leads.series[0].x) == (["main", "side"], [60, -40])
    assert {each.name: each.y[-1] for each in salt.series} == {"needed": 1.7, "for nothing": 0.3}


def test_a_false_alarm_misses_no_street(played):
    replay = played(frost(FALSE_ALARM))
    assert (replay.scenes[0].wasted, replay.scenes[0].missed) == ((0, 1, 2), ())
    assert (replay.headlines["What came"], replay.figures["On time"]) == ("No frost came.", "-")


def test_streets_stop_waiting_when_the_alarm_is_withdrawn(played):
    replay = played(frost(EMPTY, observed=False))
    assert replay.headlines == {
        "Forecast": f"{FIRST} At Fri 23:00, the last: no frost.",
        "Not observed": "The latest forecasts stand in. No frost came.",
        "Call-out": "No truck went out.",
        "What it cost": "Nothing.",
    }
    assert states(replay, 0) == [(0, "waiting"), (60, None)]
    assert "Last truck home" not in replay.figures
    assert [chart.title for chart in replay.charts] == [
        "Forecasts against what came",
        "Computations",
    ]


def test_a_plan_is_shown_under_the_first_forecast_alone(played):
    replay = played(frost(PATCHY), solve)
    weather = replay.scenes[0].weather
    assert ([issue.chances for issue in weather.issues], weather.came) == ([(100, 75, 75)], ())
    # A quarter of the members miss the 300 kg of Mill Lane and the 500 kg of Back Lane.
    assert replay.headlines["To pay"].endswith("200 kg of salt to go for nothing, in 0.5 passes.")


@pytest.mark.parametrize(
    ("member", "verdict"),
    [((180, None, None), "enough to treat 1 street"), ((None,) * 3, "too low to go out")],
)
def test_a_forecast_says_how_much_it_calls_for(played, member, verdict):
    issue = Forecast(0, ((180, 210, 240), *[member] * 4))
    assert played(frost(((issue,), member)), solve).headlines["Forecast"].endswith(f", {verdict}.")


def test_hindsight_is_known_though_it_costs_the_same_as_the_forecast(played):
    replay = played(frost(EMPTY), partial(solve, hindsight=True))
    assert replay.about == "Planned once by search, for the frost as it turned out."


@pytest.mark.parametrize("seed", range(6))
def test_any_nights_report_agrees_with_its_result(tmp_path, seed):
    draw, town = random.Random(seed), grid(seed, 16, vehicles=2)
    points = tuple((node.x, node.y) for node in draw.sample(town.nodes, 5))

    def member():
        return tuple(draw.choice([None, draw.uniform(-20, 400)]) for _ in points)

    issues = tuple(Forecast(time, (member(), member(), member())) for time in (0, 80, 160))
    incidents = (Incident("breakdown", 150, vehicle="v1"),)[: seed % 2]
    weather = Weather(points, issues, member(), chance=0.5)
    town = replace(town, storm=None, weather=weather, incidents=incidents)
    result = (run if seed < 4 else solve)(town, effort=0.01, out=tmp_path)
    replay = replay_of(read_run(tmp_path))
    (scene,) = replay.scenes
    assert replay.weather == result.weather
    assert replay.cost_so_far[-1][1] == pytest.approx(result.cost)
    assert {town.streets[road].id for road in scene.missed} == set(result.unserved)
    for story in scene.stories.values():
        assert [time for time, _ in story.changes] == sorted(time for time, _ in story.changes)
    if seed < 4:
        salt = sum(town.streets[road].service.demand for road in scene.wasted)
        assert salt == pytest.approx(result.weather.wasted_salt)
    assert replay.headlines["Call-out"] in runs_page({"night": replay})
