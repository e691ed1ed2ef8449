"""One judged and timed result. A result that the judge refuses ends the benchmark."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import stormroute
from benchmarks.outside import ROOT, referee

_WATCHER = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print([used.ru_utime + used.ru_stime, used.ru_maxrss])
sys.exit(status)
"""


class Trial(NamedTuple):
    cost: float
    seconds: float
    """Wall-clock time in the solver."""
    cpu: float
    """Processor time for the whole job, without reading the file unless it ran as a command."""
    megabytes: float | None = None


def solve(path: Path, method: str, **options: Any) -> Trial:
    """The plan for the storm as it turned out, if there is one."""
    _warm_up(method)
    return measure(
        path,
        lambda town: stormroute.solve(town, method=method, hindsight=True, **options),
        options.get("waiting"),
    )


def run(path: Path, planner: str, **options: Any) -> Trial:
    _warm_up(planner)
    return measure(
        path, lambda town: stormroute.run(town, planner=planner, **options), options.get("waiting")
    )


def measure(
    path: Path, job: Callable[[stormroute.Scenario], stormroute.Result], waiting: bool | None = None
) -> Trial:
    town = stormroute.read(path)
    began = time.process_time()
    result = job(town)
    cpu = time.process_time() - began
    return Trial(_judged(path, result.to_dict(), bool(waiting)), result.solve_seconds, cpu)


def command(verb: str, path: Path, method: str, *flags: object) -> Trial:
    """As a process of its own, with its start-up time and its peak memory."""
    _warm_up(method)
    choice = "--planner" if verb == "run" else "--method"
    words = [sys.executable, "-m", "stormroute", verb, path, "--json", choice, method, *flags]
    # A child's peak starts from its parent's size, so a small process stands between the two.
    with subprocess.Popen(
        [sys.executable, "-c", _WATCHER, *map(str, words)], stdout=subprocess.PIPE
    ) as process:
        output = process.communicate()[0]
    if process.returncode:
        raise SystemExit(f"stormroute {verb} failed on {path}.")
    result, (cpu, peak) = map(json.loads, output.splitlines())
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return Trial(
        _judged(path, result, "--waiting" in flags), result["solve_seconds"], cpu, megabytes
    )


def _judged(path: Path, result: dict[str, Any], waiting: bool) -> float:
    try:
        return float(referee().judge(path, result, waiting=waiting))
    except referee().Invalid as fault:
        raise SystemExit(f"The judge refuses the result for {path}: {fault}") from None


@cache
def _warm_up(method: str) -> None:
    """Keep compiling and loading out of the first trial."""
    stormroute.solve(ROOT / "examples" / "two-streets.json", method=method, effort=0.01)
