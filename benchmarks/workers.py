"""One sweep with one worker and with several, through the command. It needs idle cores."""

import subprocess
import sys
import time
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import console

PLAN = """
[generate]
nodes = {nodes}
seed = {{ from = 1, to = {grids} }}
[set]
planner = "vnd"
[vary]
strategy = ["never", "continuous"]
"""


def sweep(folder: Path, nodes: int, grids: int, workers: int) -> tuple[float, bytes]:
    """Its wall-clock seconds, and its table."""
    folder.mkdir()
    (folder / "plan.toml").write_text(PLAN.format(nodes=nodes, grids=grids))
    flags = ["sweep", "plan.toml", "--out", ".", "--workers", str(workers)]
    began = time.perf_counter()
    command = [sys.executable, "-m", "stormroute", *flags]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began, (folder / "results.csv").read_bytes()


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("--nodes", type=int, default=100, help="of each grid")
    flags.add_argument("--grids", type=int, default=700, help="each is run twice")
    flags.add_argument("--workers", type=int, default=2, help="to compare with one")
    asked = flags.parse_args(arguments)
    with TemporaryDirectory() as scratch:
        sweep(Path(scratch, "compiling"), 9, 1, 1)
        (alone, first), (together, second) = (
            sweep(Path(scratch, name), asked.nodes, asked.grids, workers)
            for name, workers in (("alone", 1), ("together", asked.workers))
        )
    table = console.Table("workers", "seconds", "times as fast", "same table")
    table.row("1", f"{alone:.1f}", "1.00", "yes")
    same = "yes" if first == second else "no"
    table.row(str(asked.workers), f"{together:.1f}", f"{alone / together:.2f}", same)


if __name__ == "__main__":
    main()
