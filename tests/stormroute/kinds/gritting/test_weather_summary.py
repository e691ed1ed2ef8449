import pytest
from msgspec.structs import replace

import stormroute
from stormroute.outputs.replay.weather import Lead
from stormroute.result import tables
from tests.support.frosts import BELATED, EMPTY, FALSE_ALARM, PATCHY, frost

EXAMPLE = "examples/two-forecasts.json"


def test_a_solve_gives_what_the_first_forecast_expects():
    # Up is treated at 110 for onsets at 100, 110, 120, 130 and 200. One member reaches the quay.
    result = stormroute.solve(EXAMPLE, effort=0.01)
    weather = result.weather
    assert (weather.basis, weather.first_out, weather.treated) == ("forecast", 110, 1)
    assert weather.first_onset == (100 + 110 + 120 + 130 + 200) / 5
    assert (weather.reached, weather.reached_untreated, weather.wasted_salt) == (1.2, 0.4, 0)
    assert weather.lead == Lead(None, 1, -10, 10, 90)
    assert dict(tables(result)[0])["Onsets"] == "expected, by the first forecast"
    assert tables(result)[1][1] == ["All streets", "1", "10 after", "10 ahead", "90 ahead"]


def test_a_run_is_measured_against_what_came():
    weather = stormroute.run(EXAMPLE, strategy="never", effort=0.01).to_dict()["weather"]
    assert (weather["basis"], weather["first_out"], weather["first_onset"]) == (
        "observed",
        110,
        160,
    )
    assert (weather["reached"], weather["reached_untreated"], weather["lead"]["median"]) == (
        1,
        0,
        50,
    )


def test_a_pass_on_a_street_never_reached_is_neither_on_time_nor_late():
    result = stormroute.run(frost(PATCHY), effort=0.01)
    _, promises, weather, leads, _ = tables(result)
    assert dict(weather) == {
        "Onsets": "observed",
        "First truck out": "Sat 16 Jan 00:00",
        "First frost": "Sat 16 Jan 00:20",
        "Streets reached": "2 of 3",
        "Reached before treated": "1",
        "Treated (median)": "10 min ahead",
        "Passes for nothing": "1",
        "Salt for nothing": "300 kg",
    }
    assert leads[1:] == [
        ["main", "1", *["1 h 00 min ahead"] * 3],
        ["side", "1", *["40 min after"] * 3],
    ]
    assert [row[:2] + row[3:] for row in promises[1:]] == [
        ["main", "1", "100%", "-"],
        ["side", "1", "0.0%", "1 h 10 min"],
    ]
    assert (result.summary.on_time, result.summary.missed) == (0.5, 0)
    assert [each.needless for each in result.summary.priorities] == [1, 0]


def test_a_false_alarm_keeps_no_promise_and_breaks_none():
    result = stormroute.run(frost(FALSE_ALARM), effort=0.01)
    work, _, weather, _ = tables(result)
    assert (dict(work)["On time"], dict(weather)["First frost"]) == ("-", "none")
    assert result.weather.wasted_tonnes == result.summary.tonnes == 2


def test_a_night_at_home_is_a_result_like_any_other():
    result = stormroute.run(frost(EMPTY), effort=0.01)
    assert (result.cost, result.summary.missed, result.weather.first_out) == (0, 0, None)
    assert dict(tables(result)[2])["Salt for nothing"] == "0.0 t"


@pytest.mark.parametrize("job", [stormroute.run, lambda *a: stormroute.solve(*a, hindsight=True)])
def test_onsets_that_only_stand_in_are_called_so(job):
    assert job(frost(EMPTY, observed=False)).weather.basis == "stand_in"


def test_a_storm_has_no_such_summary():
    result = stormroute.solve("examples/two-streets.json", effort=0.01)
    assert (result.weather, "weather" in result.to_dict()) == (None, False)


def test_a_pass_further_ahead_than_its_promise_allows_is_not_on_time():
    result = stormroute.run(frost(BELATED), effort=0.01)
    work, promises, *_ = tables(result)
    assert (dict(work)["On time"], dict(work)["Passes too early"]) == ("33.3%", "2")
    assert [row[3:5] for row in promises] == [
        ["Promise kept", "Too early"],
        ["0.0%", "2"],
        ["100%", "0"],
    ]


def test_no_pass_is_too_early_where_earliness_is_free():
    night = frost(BELATED)
    main, side = night.priorities
    result = stormroute.run(replace(night, priorities=(replace(main, early=0), side)), effort=0.01)
    own = result.summary.priorities[0]
    assert (own.early, own.too_early, own.on_time) == (2, 0, 1)
