"""The installed command."""

import json
import os
import subprocess
import sysconfig
from pathlib import Path

COMMAND = Path(sysconfig.get_path("scripts")) / "stormroute"


def environment(**variables):
    ours = {key: value for key, value in os.environ.items() if not key.startswith("STORMROUTE_")}
    return ours | variables


def stormroute(*arguments, **variables):
    return subprocess.run(
        [COMMAND, *map(str, arguments)],
        env=environment(**variables),
        capture_output=True,
        text=True,
    )


def result_of(*arguments, **variables):
    done = stormroute(*arguments, "--json", **variables)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def refusal(*arguments, status=2):
    """The one line with which the command fails."""
    done = stormroute(*arguments)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    (sentence,) = (line for line in done.stderr.splitlines() if not line.startswith("Compiling"))
    return sentence
