"""Time and memory at the usual size and at ten times that: in streets, and in vehicle processes.

The broker is the one in STORMROUTE_TEST_BUS, or else the one on loopback. It needs Linux.
Each result is checked.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.trials import checked_cost

URL = os.environ.get("STORMROUTE_TEST_BUS", "amqp://127.0.0.1")
COMMAND = [sys.executable, "-m", "stormroute"]


def grid(nodes: int, path: Path) -> None:
    words = ["generate", "grid", "--nodes", str(nodes), "--out", str(path)]
    subprocess.run([*COMMAND, *words], check=True, capture_output=True)


def star(vehicles: int, path: Path) -> None:
    """Dead ends around the depot, each of which takes a whole load."""
    streets = [
        {
            "id": f"s{n}",
            "from": "0",
            "to": str(n),
            "time": 100 + n,
            "two_way": True,
            "service": {"demand": 1},
        }
        for n in range(1, vehicles + 1)
    ]
    fleet = {"depot": "0", "capacity": 1}
    path.write_text(json.dumps({"kind": "gritting", "streets": streets, "fleet": fleet}))


def measure(path: Path, planner: str, bus: str) -> None:
    out = path.with_suffix(f".{planner}")
    words = ["run", str(path), "--planner", planner, "--bus", bus, "--out", str(out)]
    began, memory, processes = time.monotonic(), 0, 0
    used: dict[int, float] = {}
    run = psutil.Popen([*COMMAND, *words], stdout=subprocess.DEVNULL)
    while run.poll() is None:
        with suppress(psutil.Error):
            family = [run, *run.children(recursive=True)]
            processes = max(processes, len(family))
            memory = max(memory, sum(each.memory_full_info().pss for each in family))
            used |= {each.pid: sum(each.cpu_times()[:2]) for each in family}
        time.sleep(0.1 + processes / 50)
    if run.returncode:
        raise SystemExit(f"{path.stem} failed.")
    seconds, result = time.monotonic() - began, json.loads((out / "result.json").read_text())
    cost = checked_cost(path, result)
    print(
        f"{path.stem:<10}{planner:<7}{cost:>10,.0f}{result['vehicles']:>5} vehicles"
        f"{processes:>5} processes{seconds:>7.1f} s{sum(used.values()):>7.1f} s of CPU"
        f"{memory / 2**20:>7.0f} MiB",
        flush=True,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for make, sizes, planner, bus in (
            (grid, (100, 1000), "search", "memory"),
            (grid, (100, 1000), "vnd", "memory"),
            (star, (20, 200), "vnd", URL),
        ):
            for size in sizes:
                make(size, scenario := Path(folder, f"{make.__name__}{size}.json"))
                measure(scenario, planner, bus)
