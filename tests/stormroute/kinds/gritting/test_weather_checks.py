"""A scenario's `weather`: what is refused, and how it is read and written."""

import json
import math

import numpy as np
import pytest
from msgspec.structs import replace

import stormroute
from stormroute import Decision, Forecast, InputError, InputWarning, Weather
from stormroute.formats.writing import write_scenario
from stormroute.kinds.reading import validate
from tests.support.examples import MARKET_WEEK, TWO_CALLS, TWO_FORECASTS, TWO_STREETS
from tests.support.towns import GONE
from tests.support.verdicts import changed
from tests.support.weather_nights import saved, weather_night

NIGHT = json.loads(TWO_FORECASTS.read_text())
NEVER = ', or "never" where the weather does not come.'
FAULTS = [
    ({"storm": {"speed": 1}}, "there is both a storm and weather"),
    ({"weather.points": []}, "weather.points is empty."),
    ({"weather.points": GONE}, 'the key "points" is missing in weather.'),
    ({"weather.points.1": [1]}, "weather.points[1] is [1], but must be a list of 2 values."),
    ({"weather.forecasts": []}, "weather.forecasts is empty."),
    ({"weather.forecasts.1.members": []}, "weather.forecasts[1].members is empty."),
    (
        {"weather.forecasts.0.members.3": [130]},
        "weather.forecasts[0].members[3] has a length of 1, but weather.points has 2.",
    ),
    ({"weather.actual": []}, "weather.actual has a length of 0, but weather.points has 2."),
    ({"weather.forecasts.0.time": 5}, "weather.forecasts[0].time is 5, but must be 0."),
    ({"weather.forecasts.0.time": -5}, "weather.forecasts[0].time is -5, but must be 0."),
    ({"weather.forecasts.0.time": 60}, "weather.forecasts[1] has time 50, after a forecast at 60."),
    ({"weather.chance": -0.1}, "weather.chance is -0.1, but must be from 0 to 1."),
    ({"weather.chance": 25}, "weather.chance is 25, but must be from 0 to 1. For 25%, write 0.25."),
    ({"weather.chance": "never"}, 'weather.chance is "never", but must be a number.'),
    ({"weather.actual.1": "no"}, f'weather.actual[1] is "no", but must be a number{NEVER}'),
    ({"weather.actual.1": False}, f"weather.actual[1] is false, but must be a number{NEVER}"),
    ({"weather.actual.1": math.nan}, f"weather.actual[1] is NaN, but must be a number{NEVER}"),
    (
        {"weather.forecasts.1.members.0.0": 1e20},
        "weather.forecasts[1].members[0][0] is 1e+20, but must be a number no larger than 1e+15",
    ),
    (
        {"weather.forecasts.1.members": [160, None]},
        "weather.forecasts[1].members[0] is 160, but must be a list.",
    ),
    (
        {"nodes.2": {"id": "shore"}, "streets.2.service.window": [0, 9]},
        'the weather needs coordinates to reach street "quay", but node "shore" has no x and y.',
    ),
    (
        {"weather.forecasts.1.members": [[1, 1]] * 1001},
        "weather.forecasts[1] has more than 1,000 members",
    ),
    ({"weather.forecasts": [{"time": 0, "members": [[1, 1]]}] * 1001}, "more than 1,000 forecasts"),
]


@pytest.mark.parametrize(("changes", "sentence"), FAULTS)
def test_a_fault_names_the_file_the_key_and_the_value(tmp_path, changes, sentence):
    path = saved(changed(NIGHT, changes), tmp_path)
    with pytest.raises(InputError) as error:
        stormroute.read(path)
    assert str(error.value).startswith(f"{path}: {sentence}")


@pytest.mark.parametrize("chance", [0, 1])
def test_chance_may_be_at_either_end(tmp_path, chance):
    path = saved(changed(NIGHT, {"weather.chance": chance}), tmp_path)
    assert stormroute.read(path).weather.chance == chance


@pytest.mark.parametrize("example", [TWO_STREETS, TWO_CALLS, MARKET_WEEK])
def test_members_without_weather_is_a_doubt(example):
    scenario = replace(stormroute.read(example), decision=Decision(members="mean"))
    with pytest.warns(InputWarning, match='decision.members is "mean", but has no effect'):
        validate(scenario)


def test_toml_says_never_and_its_weather_takes_the_place_of_the_storm_of_its_base(tmp_path):
    saved(changed(NIGHT, {"weather": GONE, "storm": {"speed": 1}}), tmp_path)
    (path := tmp_path / "night.toml").write_text("""base = "two-forecasts.json"
[weather]
points = [[2, 0], [-2, 0]]
actual = [160, "never"]
[[weather.forecasts]]
time = 0
members = [[100, 150], [110, "never"], [120, "Never"], [130, inf], [200, "never"]]
[[weather.forecasts]]
time = 50
members = [[160, "never"]]
""")
    assert stormroute.read(path) == stormroute.read(TWO_FORECASTS)


def test_a_file_changes_one_key_of_the_weather_of_its_base_or_gives_a_storm_instead(tmp_path):
    base, path = f"base = '{TWO_FORECASTS}'\n", tmp_path / "night.toml"
    path.write_text(base + "weather.chance = 0.2")
    weather = stormroute.read(TWO_FORECASTS).weather
    assert stormroute.read(path).weather == replace(weather, chance=0.2)
    path.write_text(base + "storm.speed = 2")
    assert (stormroute.read(path).weather, stormroute.read(path).storm.speed) == (None, 2)


def test_weather_is_built_in_python_from_lists_and_arrays():
    example = stormroute.read(TWO_FORECASTS)
    first = np.array([[100, 110, 120, 130, 200], [150, *[np.inf] * 4]], np.float32).T
    weather = Weather(
        points=np.array([[2, 0], [-2, 0]]),
        forecasts=[Forecast(0, first), Forecast(np.int64(50), [[np.float64(160), None]])],
        actual=np.ma.masked_invalid([160, np.nan]),
    )
    assert validate(replace(example, weather=weather)) == example


def test_each_member_is_written_on_one_line(tmp_path):
    write_scenario(stormroute.read(TWO_FORECASTS), path := tmp_path / "night.json")
    assert path.read_text().endswith("""
      {"time": 50.0, "members": [
        [160.0, null]
      ]}
    ],
    "actual": [160.0, null]
  }
}
""")


def test_random_nights_are_read_as_they_were_written(tmp_path):
    for seed in range(40):
        scenario = stormroute.read(saved(weather_night(seed, actual=seed % 2), tmp_path))
        write_scenario(scenario, path := tmp_path / "copy.json")
        assert stormroute.read(path) == scenario


def test_a_run_keeps_its_weather_in_its_folder(tmp_path):
    stormroute.run(TWO_FORECASTS, planner="vnd", out=tmp_path)
    kept = stormroute.read(tmp_path / "scenario.json")
    assert kept.weather == stormroute.read(TWO_FORECASTS).weather


def test_a_fleet_needs_salt_only_for_the_streets_that_are_called_for(tmp_path):
    small = changed(NIGHT, {"fleet.capacity": 1})
    with pytest.warns(InputWarning, match="the fleet has too little salt for all the streets"):
        assert stormroute.run(saved(small, tmp_path), planner="vnd").cost == 2
    for changes, which in (
        ({"weather.chance": 0.2}, "the first forecast calls for"),
        ({"weather.actual.1": 9}, "the weather reaches"),
    ):
        with pytest.raises(InputError, match=f"too small: the streets that {which} need 2 in all"):
            stormroute.read(saved(changed(small, changes), tmp_path))
