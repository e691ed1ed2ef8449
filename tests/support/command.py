"""The installed command."""

import json
import os
import re
import signal
import subprocess
import sysconfig
from contextlib import suppress
from pathlib import Path

from tests.support.outside import skip_without_unix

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


def without_timing(result):
    """What two runs of one scenario and seed must agree on."""
    return {key: value for key, value in result.items() if key != "solve_seconds"}


def interrupted(pattern, *arguments):
    """Ctrl-C once the progress line matches. Returns the number that matched, and the result."""
    skip_without_unix("a terminal")
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [COMMAND, *map(str, arguments), "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=environment(TERM="xterm", COLUMNS="120"),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        drawn = b""
        while not (shown := re.search(pattern, drawn)):
            drawn += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.load(process.stdout)
        with suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                drawn += chunk
    os.close(screen)
    assert (process.returncode, b"Stopped early" in drawn) == (0, True)
    return float(shown[1].replace(b",", b"")), result


def refusal(*arguments, status=2):
    """The one line with which the command fails."""
    done = stormroute(*arguments)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    (sentence,) = (line for line in done.stderr.splitlines() if not line.startswith("Compiling"))
    return sentence
