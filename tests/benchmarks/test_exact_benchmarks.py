import pytest

import stormroute
from benchmarks import formulation, reach, solomon
from benchmarks.peers import arc_formulation
from tests.support.outside import data


@pytest.mark.parametrize(("name", "fixed_cost"), [("R101", 50), ("RC105", 0)])
def test_the_arc_formulation_has_the_same_optimum(name, fixed_cost):
    town = stormroute.read(data(f"solomon/{name}.txt"), customers=5, fixed_cost=fixed_cost)
    ours = stormroute.solve(town, method="exact")
    theirs = arc_formulation.solve(town, ours.vehicles + 1, 60)
    assert (theirs.optimal, theirs.cost) == (True, pytest.approx(ours.cost))


def test_each_benchmark_runs(capsys):
    data("solomon/R101.txt")
    data("carp/gdb19.dat")
    solomon.main(["--files", "R101", "--customers", "35", "--search-seconds", "0.1"])
    formulation.main(["--files", "R101", "--customers", "4"])
    reach.main(["--files", "gdb19", "--set", "gdb"])
    printed = capsys.readouterr().out
    assert "at or below the best known cost: 1 of 1" in printed
    assert "times as long" in printed
    assert "| gdb19" in printed
