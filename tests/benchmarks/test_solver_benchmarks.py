"""Each benchmark runs, on next to nothing. Every result is checked on the way."""

from importlib import import_module

import pytest

import stormroute
from benchmarks import outside, storms, trials
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from tests.support.outside import data, needs_unix
from tests.support.verdicts import CARP


@pytest.fixture
def own_data(tmp_path, monkeypatch):
    """An empty folder in the place of STORMROUTE_DATA."""
    monkeypatch.setattr(outside, "DATA", tmp_path)
    return tmp_path


@pytest.fixture
def rows(capsys):
    def run(name, flags, *more, needs=()):
        for module in needs:
            pytest.importorskip(module)
        import_module(f"benchmarks.{name}").main([*flags.split(), *more])
        lines = capsys.readouterr().out.splitlines()
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line][
            2:
        ]

    return run


def test_pyvrp_s_model_finds_the_optimum_of_a_tiny_file(rows):
    data("carp/gdb19.dat")
    (row,) = rows("carp", "--set gdb --files gdb19 --seconds 0.3 --peer", needs=["pyvrp"])
    assert (row[0], row[-1]) == ("gdb", "0.000%")


def test_a_nearp_file_is_set_against_its_own_optimum(rows):
    data("nearp/mggdb_0.25_19.dat")
    (row,) = rows("nearp", "--files mggdb_0.25_19 --seeds 2")
    assert row[:5] == ["mggdb", "1", "2", "2", "0.000%"]


def test_or_tools_model_finds_the_optimum_of_a_tiny_grid(rows, own_data):
    (own_data / "grids").mkdir()
    write_scenario(town := grid(1, 6), own_data / "grids" / "tiny.json")
    best = stormroute.solve(town, method="exact", hindsight=True)
    row, _ = rows("windows", "--files tiny --seconds 0.1", needs=["ortools"])
    assert (best.optimal, row[1], row[3]) == (True, f"{best.cost:,.0f}", f"{best.cost:,.0f}")


def test_without_the_original_grids_others_are_drawn_and_get_no_ratio(rows, own_data):
    cost = stormroute.solve(grid(7, 25, 0.4), method="vnd", hindsight=True).cost
    row, _ = rows("grids", "--files grid25-a40-07 --planners vnd --problems hindsight")
    assert row[:5] == ["grid25-a40", "1", f"{cost:,.0f}", "", ""]


def test_a_grid_of_the_data_folder_is_set_against_the_reference(rows, own_data):
    (own_data / "grids").mkdir()
    write_scenario(town := grid(1, 6), own_data / "grids" / "grid100-a05-01.json")
    cost = stormroute.solve(town, method="vnd", hindsight=True).cost
    row, _ = rows("grids", "--planners vnd --problems hindsight")
    assert row[3:5] == [f"{cost / 10078.94:.4f}", f"{cost / 9389.37:.4f}"]


def test_vnd_is_level_with_the_reference_on_the_small_grids(rows):
    _, total = rows("grids", "--files grid25-a05-* --planners vnd --problems hindsight")
    # 2,772 is the reference's mean. Twenty other towns by the same recipe differ by chance.
    margin = 0.005 if storms.has_original_grids() else 0.1
    assert float(total[2].replace(",", "")) == pytest.approx(2772, rel=margin)


@needs_unix
def test_a_result_that_breaks_a_rule_ends_a_benchmark(tmp_path):
    with pytest.raises(SystemExit, match="not valid: cost is 11, but the routes cost 12"):
        trials.checked_cost(CARP.saved(tmp_path), CARP.but({"cost": 11}).result)


def test_every_public_carp_and_periodic_file_has_a_best_known_cost():
    for table in ("carp", "periodic"):
        assert all(outside.reference(table, path, "cost") > 0 for path in data(table).iterdir())


def test_threads_are_compared_with_one(rows):
    data("carp/gdb19.dat")
    found = rows("threads", "--set gdb --files gdb19 --seconds 0.4 --shares 0.5")
    assert [row[:3] for row in found] == [["1", "0.4", "0.000%"], ["2", "0.2", "0.000%"]]


def test_both_solvers_are_tabled_and_plotted(rows, tmp_path):
    data("carp/gdb19.dat")
    plot = tmp_path / "plot.svg"
    found = rows(
        "anytime",
        "--set gdb --files gdb19 --seconds 0.2 0.3 --out",
        str(plot),
        needs=["pyvrp", "matplotlib"],
    )
    assert found == [["0.2", "0.000%", "0.000%"], ["0.3", "0.000%", "0.000%"]]
    assert all(name in plot.read_text() for name in ("stormroute", "PyVRP"))


@needs_unix
def test_without_the_original_town_it_is_imported_from_the_public_map(own_data):
    (own_data / "maps").symlink_to(data("maps/Outremont.graphml").parent)
    assert len(stormroute.read(storms.town("outremont")).streets) > 300


def test_pyvrp_s_model_of_depots_and_types_agrees_on_a_tiny_file(rows):
    data("carp/gdb19.dat")
    flags = "peer --files gdb19 --seconds 0.2 --peer-seconds 0.5"
    (row,) = rows("services", flags, needs=["pyvrp"])
    assert (row[0], row[-1]) == ("gdb19", "1.000")
