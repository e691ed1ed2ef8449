"""The wait for a first plan: a command with nothing compiled, against another installation's."""

import os
import subprocess
import sys
import time
from argparse import ArgumentParser
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import console


def cold_seconds(program: list[str], words: list[str]) -> float:
    """On the wall clock, in an empty folder and with an empty cache."""
    with TemporaryDirectory() as folder:
        variables = {**os.environ, "NUMBA_CACHE_DIR": folder, "PYTHONPATH": ""}
        began = time.perf_counter()
        subprocess.run(
            [*program, *words], cwd=folder, env=variables, capture_output=True, check=True
        )
        return time.perf_counter() - began


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("--against", required=True, help="the other installation's stormroute")
    flags.add_argument("--program", help="the stormroute to measure, if not this Python's")
    flags.add_argument("--pairs", type=int, default=3, help="how many times each is run, in turn")
    flags.add_argument("words", nargs="*", default=["run"], help="after --: the command's own")
    asked = flags.parse_args(arguments)
    own = [asked.program] if asked.program else [sys.executable, "-m", "stormroute"]
    pairs = [
        [cold_seconds(program, asked.words) for program in (own, [asked.against])]
        for _ in range(asked.pairs)
    ]
    seconds = (f"{median(each):.1f}" for each in zip(*pairs, strict=True))
    ratio = median(ours / theirs for ours, theirs in pairs)
    console.Table("seconds", "against", "ratio").row(*seconds, f"{ratio:.2f}")


if __name__ == "__main__":
    main()
