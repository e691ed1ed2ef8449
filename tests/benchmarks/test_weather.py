"""Each table of `benchmarks.weather`, on tiny grids."""

import pytest

import stormroute
from benchmarks import weather
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid, with_weather


@pytest.fixture
def rows(capsys):
    def run(*words):
        weather.main([*map(str, words), "--method", "vnd", "--members", "3", "--issues", "2"])
        lines = capsys.readouterr().out.splitlines()[2:]
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line]

    return run


def test_the_share_saved_is_of_the_sum_so_a_night_may_cost_nothing():
    # The ratio is 0.8, and the nights miss it by 0, 10 and -10, where the mean night costs 100.
    share = weather.share_saved([0, 100, 200], [0, 90, 150])
    assert share == pytest.approx((0.2, 4.303 * 0.1 / 3**0.5), abs=1e-4)
    assert weather.share_saved([0, 0], [0, 5]) is None


def test_hedging_sets_the_members_against_their_mean_on_the_same_nights(rows):
    first, second, *_ = rows("hedging", "--nights", 2, "--nodes", 9)
    nights = [grid(seed, 9, members=3, issues=2, late=3) for seed in (0, 1)]
    mean, hedged = (
        sum(stormroute.run(night, planner="vnd", members=members).cost for night in nights) / 2
        for members in ("mean", "all")
    )
    assert [first[3], second[3]] == [f"{mean:,.0f}", f"{hedged:,.0f}"]
    assert second[4].startswith(f"{1 - hedged / mean:.1%} ± ")


def test_size_runs_one_member_and_many_on_a_night_of_frost(rows, tmp_path):
    write_scenario(town := grid(0, 9), tmp_path / "town.json")
    one, many = rows("size", "--files", tmp_path / "town.json")
    night = with_weather(town, int(many[1]), members=3, issues=2)
    assert None not in night.weather.actual
    assert (one[2], one[-2:], many[2]) == ("1", ["1.00", "1.00"], "3")
    assert many[3] == f"{stormroute.run(night, planner='vnd').cost:,.0f}"
