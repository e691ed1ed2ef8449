"""Programs and plug-ins written for the release still run. Those in programs/ are never edited."""

import json
import subprocess
import sys

import pytest

from tests.compatibility.comparing import assert_keeps, stored
from tests.compatibility.record import HERE, RELEASE
from tests.support.command import environment, result_of


def output_of(*words):
    done = subprocess.run(
        [sys.executable, *words], env=environment(), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_program_that_uses_the_library_prints_what_it_printed(tmp_path):
    """Among other things, a plug-in's step still takes 10 ns, as a replayed journal's must."""
    printed = output_of("programs/library.py", "release/scenarios/grid.json", tmp_path)
    assert_keeps(json.loads(printed), stored(RELEASE / "library.json"))


def test_the_fleet_study_finds_that_a_lone_truck_cannot_be_spared():
    table = output_of("programs/fleet_size.py", "release/scenarios/bad-grid.json", "50", "1", "2")
    _, one, two = (line.split() for line in table.splitlines())
    assert (one[0], two[0]) == ("1", "2")
    assert int(one[-1]) > int(two[-1]) == 0


@pytest.mark.parametrize(
    "names",
    [("my_rescue:Shuttle", "my_rescue:Patient"), ("shuttle", "patient")],
    ids=["module", "entry point"],
)
def test_an_installed_plug_in_is_found(names, tmp_path):
    (package := tmp_path / "mine-1.0.dist-info").mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text(
        "[stormroute.planners]\nshuttle = my_rescue:Shuttle\n"
        "[stormroute.strategies]\npatient = my_rescue:Patient\n"
    )
    (tmp_path / "my_rescue.py").write_bytes((HERE / "programs/my_rescue.py").read_bytes())
    flags = ["--planner", names[0], "--strategy", names[1], "--window", 30]
    result = result_of("run", "release/scenarios/flood.json", *flags, PYTHONPATH=str(tmp_path))
    assert_keeps(result, stored(RELEASE / "finished/own-rescue/result.json"))
