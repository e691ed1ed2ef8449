import pytest

import stormroute
from stormroute.formats import write_scenario
from stormroute.generate import grid
from tests.support.broker import broker_url, run_name
from tests.support.command import result_of


@pytest.mark.parametrize(
    ("strategy", "window", "compute"),
    [
        ("preemptive", 2, 7),
        ("continuous", 4, 13),
        ("buffered", 1e-7, "work"),
        ("never", 0, 0),
    ],
)
def test_both_buses_give_the_same_result(tmp_path, strategy, window, compute):
    path = tmp_path / "grid.json"
    write_scenario(grid(2, 25, 0.4), path)
    flags = ["--strategy", strategy, "--window", window, "--compute", compute]
    apart = result_of("run", path, *flags, "--bus", broker_url(), "--name", run_name())
    together = stormroute.run(path, strategy=strategy, window=window, compute=compute).to_dict()
    del apart["solve_seconds"], together["solve_seconds"]
    assert apart == together
    assert (apart["overtimes"] > 0) == (strategy != "never")
