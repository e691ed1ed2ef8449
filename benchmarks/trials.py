"""One checked and timed result. A result that `stormroute.check` refuses ends the benchmark."""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import stormroute
from benchmarks.outside import ROOT

Variant = dict[str, Any]
"""The flags of a Solomon file, as the arguments of `stormroute.read`."""

_TINY = ROOT / "examples" / "two-streets.json"
_WATCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.call(sys.argv[1:])
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print([used.ru_utime + used.ru_stime, used.ru_maxrss, time.perf_counter() - began])
sys.exit(status)
"""


class Trial(NamedTuple):
    cost: float
    seconds: float
    """Wall-clock time in the solver."""
    cpu: float
    """Processor time for the whole job, without reading the file unless it ran as a command."""
    megabytes: float | None = None
    vehicles: int = 0
    lower_bound: float | None = None
    optimal: bool = False
    whole_seconds: float | None = None
    """Wall-clock time of a command, from its start to its end."""
    reassigned: int | None = None
    """How many times a command's re-plans moved a street to another vehicle."""


class CommandError(SystemExit):
    """The command gave no result, and has said why on standard error."""


def solve(path: Path, method: str, variant: Variant | None = None, **options: Any) -> Trial:
    """The plan for the storm as it turned out, if there is one."""
    _warm_up(method)
    return measure(
        path,
        lambda town: stormroute.solve(town, method=method, hindsight=True, **options),
        options.get("waiting"),
        variant,
    )


def run(path: Path, planner: str, **options: Any) -> Trial:
    _warm_up(planner)
    return measure(
        path, lambda town: stormroute.run(town, planner=planner, **options), options.get("waiting")
    )


def measure(
    path: Path,
    job: Callable[[stormroute.Scenario], stormroute.Result],
    waiting: bool | None = None,
    variant: Variant | None = None,
) -> Trial:
    town = stormroute.read(path, **variant or {})
    began = time.process_time()
    result = job(town)
    cpu = time.process_time() - began
    return _trial(path, result.to_dict(), waiting, variant or {}, cpu)


def command(
    verb: str,
    path: Path,
    method: str,
    *flags: object,
    variant: Variant | None = None,
    program: str | None = None,
) -> Trial:
    """As a process of its own, with its start-up time and its peak memory.

    `program` is another installation's command. This one checks its result.
    """
    variant = variant or {}
    flags += tuple(f"--{key.replace('_', '-')}={value}" for key, value in variant.items())
    if program:
        _warm_up_other(program, method)
    else:
        _warm_up(method)
    choice = "--planner" if verb == "run" else "--method"
    start = [program] if program else [sys.executable, "-m", "stormroute"]
    words = [*start, verb, path, "--json", choice, method, *flags]
    # A child's peak starts from its parent's size, so a small process stands between the two.
    with subprocess.Popen(
        [sys.executable, "-c", _WATCHER, *map(str, words)], stdout=subprocess.PIPE
    ) as process:
        output = process.communicate()[0]
    if process.returncode:
        raise CommandError(f"stormroute {verb} failed on {path}.")
    result, (cpu, peak, whole) = map(json.loads, output.splitlines())
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    waiting = True if "--waiting" in flags else None
    options = {**variant, "forecast": verb == "solve" and "--hindsight" not in flags}
    if "--vehicles" in flags:
        options["vehicles"] = flags[flags.index("--vehicles") + 1]
    moved = sum(each["reassigned"] for each in result["computations"]) if verb == "run" else None
    trial = _trial(path, result, waiting, options, cpu)
    return trial._replace(megabytes=megabytes, whole_seconds=whole, reassigned=moved)


def checked_cost(path: Path, result: dict[str, Any], **options: Any) -> float:
    """The cost that `stormroute.check` finds, with these options."""
    verdict = stormroute.check(path, result, **options)
    if verdict.cost is None:
        raise SystemExit(f"The result for {path} is not valid: {verdict.message}")
    return verdict.cost


def _trial(
    path: Path, result: dict[str, Any], waiting: bool | None, options: dict[str, Any], cpu: float
) -> Trial:
    cost = checked_cost(path, result, waiting=waiting, **options)
    proof = result.get("lower_bound"), result.get("optimal", False)
    return Trial(cost, result["solve_seconds"], cpu, None, result["vehicles"], *proof)


@cache
def _warm_up(method: str) -> None:
    """Keep compiling and loading out of the first trial."""
    stormroute.solve(_TINY, method=method, effort=0.01)


@cache
def _warm_up_other(program: str, method: str) -> None:
    if not shutil.which(program):
        raise SystemExit(f"{program} is not a command. Give the path of another stormroute.")
    words = [program, "solve", str(_TINY), "--method", method, "--effort", "0.01"]
    if subprocess.run(words, stdout=subprocess.DEVNULL).returncode:
        raise SystemExit(f"{program} failed on {_TINY}.")
