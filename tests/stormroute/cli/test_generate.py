import subprocess
import sys
from pathlib import Path

from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.reading import read


def generate_grid(*flags):
    command = [Path(sys.executable).with_name("stormroute"), "generate", "grid", *flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_command_writes_the_grid_of_its_flags(tmp_path):
    out = tmp_path / "grid.json"
    done = generate_grid("--seed", "7", "--nodes", "25", "--alpha", "0.4", "--out", out)
    assert done.returncode == 0, done.stderr
    assert read(out) == grid(7, 25, 0.4)


def test_a_bad_flag_exits_2_and_writes_nothing(tmp_path):
    done = generate_grid("--nodes", "2", "--out", tmp_path / "grid.json")
    assert done.returncode == 2
    assert "nodes is 2, but must be from 4" in done.stderr
    assert not list(tmp_path.iterdir())
