"""Each benchmark runs, on next to nothing. The judge checks every result on the way."""

from importlib import import_module

import pytest

from tests.support.outside import data


@pytest.fixture
def rows(capsys):
    def run(name, flags, *more, needs=()):
        data("carp")
        for module in needs:
            pytest.importorskip(module)
        import_module(f"benchmarks.{name}").main([*flags.split(), *more])
        lines = capsys.readouterr().out.splitlines()
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line][
            2:
        ]

    return run


def test_pyvrp_s_model_finds_the_optimum_of_a_tiny_file(rows):
    (row,) = rows("carp", "--set gdb --files gdb19 --seconds 0.3 --peer", needs=["pyvrp"])
    assert (row[0], row[-1]) == ("gdb", "0.000%")


def test_or_tools_model_is_near_vnd_on_a_small_grid(rows):
    row, _ = rows("windows", "--files grid25-a05-01 --method vnd --times 20", needs=["ortools"])
    assert abs(float(row[-1].rstrip("%"))) < 25


def test_vnd_is_near_the_reference_on_a_small_grid(rows):
    _, total = rows("grids", "--files grid25-a05-01 --planners vnd --problems hindsight")
    assert float(total[4]) == pytest.approx(1, abs=0.1)


def test_threads_are_compared_with_one(rows):
    found = rows("threads", "--set gdb --files gdb19 --seconds 0.4 --shares 0.5")
    assert [row[:2] for row in found] == [["1", "0.4"], ["2", "0.2"]]


def test_the_plot_names_both_solvers(rows, tmp_path):
    plot = tmp_path / "plot.svg"
    rows(
        "anytime",
        "--set gdb --files gdb19 --seconds 0.2 0.3 --out",
        str(plot),
        needs=["pyvrp", "matplotlib"],
    )
    assert all(name in plot.read_text() for name in ("stormroute", "PyVRP"))


def test_a_command_is_judged_and_weighed(rows):
    (row,) = rows("town", "--files ../grids/grid25-a05-01 --planners vnd --waiting yes")
    assert row[:3] == ["grid25-a05-01", "vnd", "yes"]
    assert float(row[-1]) > 0
