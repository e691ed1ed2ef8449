"""Each table of `benchmarks.towns`, on a tiny generated town."""

import json
import sys
from collections import Counter
from pathlib import Path

import pytest
from msgspec.structs import replace

import stormroute
from benchmarks import outside, storms, town_plan, towns


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Twelve streets, which need two loads of salt."""
    folder = tmp_path_factory.mktemp("town")
    edges, nodes = town_plan.write(folder, 12, 0)
    storms.import_map(edges, folder / "tiny.json", "--nodes", nodes, "--capacity", 110.5)
    return folder / "tiny.json"


@pytest.fixture
def rows(capsys, town):
    def run(*words):
        towns.main([*map(str, words), "--files", str(town), "--method", "vnd"])
        lines = capsys.readouterr().out.splitlines()[2:]
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]

    return run


def figures(town, **options):
    result = stormroute.solve(town, method="vnd", **options)
    return [f"{result.cost:,.0f}", str(result.vehicles)]


def test_solve_is_set_against_the_probe_and_another_installation(rows, town, monkeypatch):
    monkeypatch.setattr(outside, "rows_of", lambda _: [{"name": "tiny", "probe": "1000"}])
    ours, other, low, _ = rows("solve", "--against", Path(sys.executable).with_name("stormroute"))
    cost = stormroute.solve(town, method="vnd").cost
    assert ours[:6] == ["tiny", "1", "1,000", f"{cost / 1000:.3f}", *figures(town)]
    assert (other[4:6], ours[9], low[1]) == (figures(town), "1.000", "0.1")
    # In megabytes, and of the command's own process, which has loaded numba.
    assert 50 < float(ours[8]) < 2000


def test_seeds_gives_the_cheapest_and_the_dearest(rows, town):
    low, high = sorted(stormroute.solve(town, method="vnd", seed=seed).cost for seed in (0, 1))
    (row,) = rows("seeds", "--seeds", 2)
    assert row[1:4] == [f"{low:,.0f}", f"{high:,.0f}", f"{high / low - 1:.2%}"]


def test_caps_begin_with_the_fewest_trucks_that_carry_the_salt(rows, town):
    free, *capped = rows("caps")
    assert free[1:4] == ["none", *figures(town)]
    assert [row[1:4] for row in capped] == [[str(n), *figures(town, vehicles=n)] for n in (2, 3, 4)]


def test_tight_has_half_the_trucks_with_refills_and_one_over_without(rows, town):
    refills, over = rows("tight")
    assert (refills[1:3], refills[4]) == (["yes", "1"], "1")
    assert over[1:5] == ["no", "3", *figures(town, vehicles=3)]


def test_run_counts_the_streets_reassigned(rows, town):
    result = stormroute.run(town, planner="vnd", waiting=True)
    moved = sum(each.reassigned for each in result.computations)
    (row,) = rows("run", "--planners", "vnd", "--waiting", "yes")
    assert (row[1:4], row[-1]) == (["vnd", "yes", f"{result.cost:,.0f}"], str(moved))


def test_the_peer_keeps_to_fractions_and_pays_for_its_trucks(rows, town):
    pytest.importorskip("pyvrp")
    calm = stormroute.solve(replace(stormroute.read(town), storm=None), method="vnd")
    (row,) = rows("peer", "--seconds", 0.2, "--peer-seconds", 0.5)
    assert (row[1], row[4]) == (f"{calm.cost:,.0f}", "2")
    assert 0.999 <= float(row[5]) < 1.05


def test_large_makes_a_town_like_a_real_one(rows, tmp_path):
    (row,) = rows("large", "--streets", 120, "--keep", path := tmp_path / "kept.json")
    assert row[:4] == ["kept", "120", *figures(path)]
    kept = json.loads(path.read_text())
    degrees = Counter(street[end] for street in kept["streets"] for end in ("from", "to"))
    assert set(degrees.values()) == {1, 2, 3, 4}
    assert 0 < sum(not street.get("two_way") for street in kept["streets"]) < 30
    assert kept["forbidden_turns"]
    assert kept["storm"]["reports"]
