"""Nights of real weather: what they cost, what the centre may know, and who goes out."""

import json
import logging
from copy import deepcopy
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stormroute
from tests.support.broker import broker_url, run_name
from tests.support.command import refusal, result_of
from tests.support.examples import TWO_FORECASTS
from tests.support.mayhem import GRITTING, Mayhem, answer
from tests.support.verdicts import Case, changed
from tests.support.weather_nights import saved, weather_night

QUICK = {"effort": 0.03}
seeds = st.integers(0, 10**6)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("nights")


@pytest.fixture
def play(folder):
    """Runs two-forecasts.json with some changes, and has the result refereed."""

    def run(changes, **options):
        night = changed(json.loads(TWO_FORECASTS.read_text()), changes)
        result = stormroute.run(saved(night, folder), **QUICK, **options)
        assert Case(night, result.to_dict()).agreed(folder).cost == pytest.approx(result.cost)
        return result

    return run


def services(result):
    legs = ((route.vehicle, leg) for route in result.routes for leg in route.legs)
    return [(vehicle, leg.street, leg.start) for vehicle, leg in legs if leg.served]


def forecast(time, *members):
    return {"time": time, "members": list(members)}


@pytest.mark.parametrize(
    ("command", "leaves", "cost"),
    [
        (["solve"], 110, 32),
        (["run", "--strategy", "never"], 110, 52),
        (["run"], 160, 2),
        (["solve", "--hindsight"], 160, 2),
    ],
)
def test_two_forecasts_cost_what_was_worked_out_by_hand(command, leaves, cost):
    result = result_of(command[0], TWO_FORECASTS, *command[1:])
    (route,) = result["routes"]
    assert (route["legs"][0]["start"], result["cost"]) == pytest.approx((leaves, cost))
    assert ([leg["street"] for leg in route["legs"]], result["unserved"]) == (["up", "down"], [])


@pytest.mark.parametrize("method", ["search", "vnd", "exact"])
def test_a_plan_for_the_mean_leaves_at_the_mean_and_is_priced_under_every_member(method, folder):
    night = changed(json.loads(TWO_FORECASTS.read_text()), {"decision.members": "mean"})
    result = stormroute.solve(saved(night, folder), method=method, **QUICK)
    assert services(result) == [("v1", "up", 132)]
    assert result.cost == pytest.approx(2 + (3 * (32 + 22 + 12 + 2) + 68) / 5)
    assert result.optimal is None


def test_a_false_alarm_that_is_withdrawn_in_time_costs_nothing(play):
    result = play({"weather.forecasts.1": forecast(50, [None, None]), "weather.actual": [None] * 2})
    assert (result.cost, result.vehicles, result.routes, result.unserved) == (0, 0, (), ())


def test_a_false_alarm_that_stands_costs_the_work_and_no_timing(play):
    result = play({"weather.actual": [None, None]})
    assert (services(result), result.cost) == ([("v1", "up", 160)], 2)


def test_a_truck_turns_for_home_when_the_rest_of_its_work_is_withdrawn(play):
    issues = [forecast(0, [100, 102]), forecast(100.5, [100, None])]
    result = play({"weather.forecasts": issues, "weather.actual": [100, None]})
    assert (services(result), result.cost) == ([("v1", "up", 100)], 2)


def test_a_street_enters_the_plan_once_its_chance_is_reached(play):
    issue = forecast(50, [160, 162], *[[160, None]] * 3)
    assert [street for _, street, _ in services(play({"weather.forecasts.1": issue}))] == [
        "up",
        "quay",
    ]


def test_a_frost_that_nobody_forecast_is_met_when_it_is_observed(play):
    result = play({"weather.forecasts": [forecast(0, [None, None])], "weather.actual": [300, None]})
    assert (services(result), result.cost) == ([("v1", "up", 300)], 2)


def test_an_onset_that_has_passed_unobserved_is_expected_at_any_moment(play):
    # Had it come at 20, its window would have closed at 30. It has not, so the truck may wait for
    # the other street's window to open, and serve both on time.
    issues = [forecast(0, [None, None]), forecast(50, [20, 70])]
    changes = {"weather.forecasts": issues, "weather.actual": [62, 70], "timing.half_window": 10}
    result = play(changes)
    assert (result.costs.timing, services(result)[0][1]) == (0, "up")


@pytest.mark.parametrize(
    ("fleet", "second"),
    [
        ({"fleet.vehicles": 2}, "v2"),
        ({"fleet.waiting": True}, "v1"),
        ({"fleet.refill": {"nodes": ["depot"]}}, "v1"),
    ],
)
def test_a_later_frost_is_met_by_a_spare_or_by_a_truck_that_can_go_again(play, fleet, second):
    result = play({"weather.actual": [160, 300], **fleet})
    assert services(result) == [("v1", "up", 160), (second, "quay", 300)]


def test_with_no_truck_left_the_night_ends_with_a_warning_and_the_street_listed(folder, caplog):
    night = changed(json.loads(TWO_FORECASTS.read_text()), {"weather.actual": [160, 300]})
    with caplog.at_level(logging.WARNING):
        result = stormroute.run(saved(night, folder), **QUICK)
    assert result.unserved == ("quay",)
    assert 'at time 300, street "quay" will not be served: no vehicle is left.' in caplog.text


TOO_LATE = {
    "fleet.deadline": 170,
    "fleet.vehicles": 2,
    "weather.forecasts": [forecast(0, [160, None]), forecast(169, [160, 300])],
}


def test_a_forecast_alone_does_not_break_the_deadline(play, caplog):
    with caplog.at_level(logging.WARNING):
        result = play(TOO_LATE)
    assert (services(result), result.late_vehicles) == ([("v1", "up", 160)], ())
    assert "at time 169, 1 of the streets forecast will be served only if" in caplog.text


def test_a_street_that_was_put_off_is_served_when_it_freezes_just_as_forecast(folder):
    night = changed(json.loads(TWO_FORECASTS.read_text()), TOO_LATE | {"weather.actual.1": 300})
    result = stormroute.run(saved(night, folder), **QUICK)
    assert (services(result)[1], result.late_vehicles) == (("v2", "quay", 300), ("v2",))


def spokes(members, actual, capacity):
    """A street from the depot to each point, and two trucks that can go out only once."""
    ends = [{"id": f"n{n}", "x": 2 * n + 2, "y": 0} for n in range(len(actual))]
    spoke = {"from": "depot", "time": 5, "two_way": True, "service": {"demand": 1}}
    return {
        "nodes": [{"id": "depot", "x": 0, "y": 0}, *ends],
        "streets": [{"id": f"s{n}", "to": f"n{n}", **spoke} for n in range(len(actual))],
        "fleet": {"depot": "depot", "capacity": capacity, "vehicles": 2},
        "weather": {
            "points": [[n + 1, 0] for n in range(len(actual))],
            "forecasts": [forecast(0, *members)],
            "actual": actual,
        },
    }


def test_a_truck_stays_in_reserve_though_two_would_be_more_punctual(play):
    result = play(spokes([[100, 100, None]], [100, 100, 300], capacity=2))
    assert [vehicle for vehicle, *_ in services(result)] == ["v1", "v1", "v2"]


def test_a_truck_that_goes_out_takes_the_likeliest_of_what_the_reserve_could_not(play):
    members = [[100, 300, 300, 300], [100, None, 300, None], *[[100, None, None, None]] * 8]
    result = play(spokes(members, [100, 300, 300, 300], capacity=2))
    assert {street for vehicle, street, _ in services(result) if vehicle == "v1"} == {"s0", "s2"}


@pytest.mark.parametrize("window", [0, 2])
def test_a_late_frost_holds_the_first_truck_back_and_then_times_the_others(play, window):
    # A plan for these members as they stand would leave for the first street at 90.
    members = [[100 + shift, 150 + shift, 200 + shift] for shift in (-20, -10, 0, 10, 20)]
    night = spokes(members, [118, 168, 218], capacity=1)
    result = play(night | {"fleet.vehicles": 3, "decision.window": window})
    first, *rest = sorted(start for *_, start in services(result))
    assert 100 < first <= 118 + window
    assert rest == pytest.approx([168, 218])


def test_calling_work_off_takes_a_step_so_no_warning_blames_the_planner(play, caplog):
    changes = {"weather.forecasts.1": forecast(50, [None, None]), "weather.actual": [None] * 2}
    with caplog.at_level(logging.WARNING):
        assert play(changes, window=5, compute="work").cost == 0
    assert not caplog.text


@pytest.mark.filterwarnings("ignore:.*too little salt")
@pytest.mark.parametrize("decision", [{"window": 0, "compute": 0}, {"window": 25, "compute": 25}])
def test_a_street_given_up_for_want_of_salt_is_served_once_a_forecast_frees_some(play, decision):
    # With a window of 25, the plan that gives s1 up is still being made when the last issue comes.
    night = spokes([[100, None]], [None, 100], capacity=1)
    night["fleet"]["vehicles"] = 1
    night["weather"]["forecasts"] += [forecast(20, [100, 100]), forecast(40, [None, 100])]
    result = play(night | {"decision": decision}, strategy="continuous")
    assert (services(result), result.unserved) == ([("v1", "s1", 100)], ())


def test_never_keeps_the_plan_for_the_last_of_several_forecasts_at_time_0(play):
    issues = [forecast(0, [None, None]), forecast(0, [100, None])]
    assert services(play({"weather.forecasts": issues}, strategy="never")) == [("v1", "up", 100)]
    with pytest.raises(stormroute.InputError, match='reaches street "up" at 160'):
        play({"weather.forecasts": issues[::-1]}, strategy="never")


def test_what_cannot_be_played_is_refused_by_name(tmp_path):
    night = json.loads(TWO_FORECASTS.read_text())
    surprise = saved(changed(night, {"weather.actual": [160, 300]}), tmp_path)
    assert 'reaches street "quay" at 300' in refusal("run", surprise, "--strategy", "never")
    del night["weather"]["actual"]
    for command in (["run"], ["solve", "--hindsight"]):
        assert "weather.actual is missing" in refusal(*command, saved(night, tmp_path))


@settings(max_examples=120)
@given(seeds, st.sampled_from(["continuous", "buffered", "preemptive"]))
def test_every_random_night_is_played_by_the_rules(folder, seed, strategy):
    night = weather_night(seed, incidents=False, limited=False)
    result = stormroute.run(saved(night, folder), strategy=strategy, **QUICK)
    assert Case(night, result.to_dict()).agreed(folder).cost == pytest.approx(result.cost)


def with_another_future(night, time, draw):
    """The same up to `time`, and drawn afresh from then on."""
    other = deepcopy(night)
    weather = other["weather"]

    def later():
        return draw.choice([None, time + 0.5, time + draw.randint(1, 60)])

    known = [onset if onset is not None and onset <= time else None for onset in weather["actual"]]
    weather["actual"] = [later() if onset is None else onset for onset in known]
    weather["forecasts"] = [each for each in weather["forecasts"] if each["time"] <= time]
    for wait in sorted(draw.sample(range(1, 50), draw.randint(0, 2))):
        weather["forecasts"].append(forecast(time + wait, [later() for _ in known]))
    return other


@settings(max_examples=120)
@given(seeds, st.integers(0, 80), st.sampled_from(["continuous", "buffered", "preemptive"]))
def test_nothing_up_to_a_time_depends_on_a_later_forecast_or_onset(folder, seed, time, strategy):
    def past(night):
        result = stormroute.run(saved(night, folder), strategy=strategy, **QUICK)
        legs = {(r.vehicle, leg) for r in result.routes for leg in r.legs if leg.start <= time}
        begun = [each for each in result.computations if each.start <= time]
        return legs, [c if c.end <= time else (c.start, c.window, c.events) for c in begun]

    night = weather_night(seed, members=5 + seed % 3 if seed % 2 else None)
    assert past(with_another_future(night, time, Random(seed))) == past(night)


def test_over_a_broker_a_truck_that_was_called_off_is_called_out_again(play):
    issues = [forecast(0, [100, None]), forecast(20, [None, None]), forecast(40, [160, None])]
    result = play({"weather.forecasts": issues}, bus=broker_url(), name=run_name())
    assert services(result) == [("v1", "up", 160)]


def test_over_a_broker_and_through_kills_the_night_is_the_same(tmp_path):
    night = weather_night(23, forecasts=4, members=5, incidents=False, chance=0.2)
    flags = ["--effort", 0.03]
    with Mayhem(tmp_path, saved(night, tmp_path), flags, broker_url()) as run:
        assert run.expected["computations"]
        assert run.expected == answer(stormroute.run(saved(night, tmp_path), **QUICK).to_dict())
        assert run.suffer([Mayhem.kill_everything, *GRITTING[2:4]], seconds=2) == run.expected
