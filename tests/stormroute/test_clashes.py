import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize("file", ["agents/__init__.py", "solver.py"])
@pytest.mark.parametrize("entry", [["-m", "stormroute"], ["-c", "from stormroute import run"]])
def test_a_file_that_hides_one_of_our_packages_is_named(tmp_path, file, entry):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("raise SystemExit('a clashing file must not be run')")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, *entry], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert f"{tmp_path / file.partition('/')[0]} hides the package" in done.stderr
