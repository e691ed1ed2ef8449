import pytest

import stormroute
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from tests.support.broker import broker_url, run_name
from tests.support.command import result_of, without_timing


@pytest.mark.parametrize(
    ("planner", "strategy", "window", "compute", "overtimes"),
    [
        ("search", "preemptive", 2, 7, True),
        ("search", "continuous", 4, 13, True),
        ("vnd", "buffered", 1e-7, "work", True),
        ("search", "buffered", 1e-7, "work", False),
        ("search", "never", 0, 0, False),
    ],
)
def test_both_buses_give_the_same_result(tmp_path, planner, strategy, window, compute, overtimes):
    path = tmp_path / "grid.json"
    write_scenario(grid(2, 25, 0.4), path)
    choices = {"planner": planner, "strategy": strategy, "window": window, "compute": compute}
    flags = [word for key, value in choices.items() for word in (f"--{key}", value)]
    apart = result_of("run", path, *flags, "--bus", broker_url(), "--name", run_name())
    together = stormroute.run(path, **choices).to_dict()
    assert without_timing(apart) == without_timing(together)
    assert (apart["overtimes"] > 0) == overtimes
