"""Drawn nights, as scenarios."""

import json

import pytest
from msgspec.structs import replace

import stormroute
from solver.model import Timing
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.bulletins import points_of
from stormroute.kinds.gritting.generate import grid, towns, with_weather
from stormroute.kinds.gritting.generate.nights import night_length
from tests.support.command import refusal
from tests.support.command import stormroute as command
from tests.support.outside import ROOT

STREETS = ROOT / "examples" / "two-streets.json"


def test_a_grid_keeps_its_town_under_frost():
    stormy, frosty = grid(3, 16), grid(3, 16, members=5, issues=4, night=1200, late=3)
    assert (frosty.nodes, frosty.streets, frosty.storm) == (stormy.nodes, stormy.streets, None)
    assert frosty.timing == Timing(half_window=3, early=1, late=3)
    issues = [(each.time, len(each.members)) for each in frosty.weather.forecasts]
    assert issues == [(0, 5), (300, 5), (600, 5), (900, 5)]
    assert grid(3, 16, late=3).storm == stormy.storm


def test_a_seed_has_one_truth_whatever_its_forecasts():
    one, many, often = (
        grid(1, 16, members=members, issues=issues).weather
        for members, issues in ((1, 3), (50, 3), (1, 12))
    )
    assert len(set(one.actual)) > 5
    assert (one.points, one.actual) == (many.points, many.actual) == (often.points, often.actual)
    assert [each.members for each in one.forecasts] == [each.members[:1] for each in many.forecasts]
    assert one.actual != with_weather(grid(1, 16), seed=2).weather.actual


@pytest.mark.parametrize(("points", "count"), [(None, 100), (10, 9), (1, 1)])
def test_every_point_has_a_street(points, count):
    town = grid(0, 900, members=1, issues=1, points=points)
    assert set(points_of(town, town.weather).values()) == set(range(count))
    assert len(town.weather.points) == count


def test_the_night_grows_with_a_small_fleet_and_a_wide_window():
    town = grid(0, 49)
    assert night_length(grid(0, 49, vehicles=1)) > 3 * night_length(town)
    # A window of 1,000 takes two of the night's twelve hours.
    assert night_length(replace(town, timing=Timing(half_window=500))) == 6000


@pytest.mark.parametrize("seed", range(4))
def test_a_night_is_written_read_and_run(tmp_path, seed):
    night = grid(seed, 9, members=4, issues=3, closures=seed % 2)
    write_scenario(night, path := tmp_path / "night.json")
    assert stormroute.read(path) == night
    result = stormroute.run(path, planner="vnd")
    assert stormroute.check(path, result.to_dict()).cost == pytest.approx(result.cost)


def test_a_deadline_is_put_back_beyond_dawn(tmp_path):
    town = grid(0, 9)
    write_scenario(replace(town, fleet=replace(town.fleet, deadline=900.0)), tmp_path / "town.json")
    with pytest.warns(stormroute.InputWarning, match="each deadline is put back by 2500"):
        assert towns.weather(tmp_path / "town.json", night=2000).fleet.deadline == 3400


def test_a_town_without_positions_is_laid_out(tmp_path):
    street = {"id": "a", "from": "d", "to": "e", "time": 9, "two_way": True}
    town = {
        "streets": [street | {"service": {"demand": 1}}],
        "fleet": {"depot": "d", "capacity": 1},
    }
    (tmp_path / "town.json").write_text(json.dumps(town))
    write_scenario(towns.weather(tmp_path / "town.json"), tmp_path / "night.json")
    assert len(stormroute.read(tmp_path / "night.json").weather.points) == 1


def test_the_command_puts_frost_in_place_of_a_towns_storm(tmp_path):
    flags = ("--members", 3, "--issues", 2, "--seed", 5, "--late", 3)
    done = command("generate", "weather", STREETS, *flags, "--out", tmp_path / "night.json")
    assert "Issues: 2. Members: 3." in done.stderr
    night = stormroute.read(tmp_path / "night.json")
    assert night == towns.weather(STREETS, 5, members=3, issues=2, late=3)
    assert (night.storm, night.streets) == (None, stormroute.read(STREETS).streets)
    again = ("generate", "weather", tmp_path / "night.json", "--out", tmp_path / "night.json")
    assert "--out would overwrite this file" in refusal(*again)


@pytest.mark.parametrize(
    ("asked", "complaint"),
    [
        ({"members": 0}, "members is 0, but must be from 1"),
        ({"issues": -1}, "issues is -1"),
        ({"points": 0}, "points is 0"),
        ({"night": float("nan")}, "night is nan"),
        ({"late": -1}, "late is -1"),
        ({"members": 1000, "issues": 1000}, "Lower members, issues or points"),
    ],
)
def test_a_wrong_size_is_refused(asked, complaint):
    with pytest.raises(stormroute.InputError, match=complaint):
        grid(**asked)


def test_a_flood_takes_no_frost():
    with pytest.raises(stormroute.InputError, match='kind is "rescue", but weather is for gritt'):
        towns.weather(STREETS.with_stem("two-calls"))
