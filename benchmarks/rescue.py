"""`search` against the paper's planners, over a grid of floods and as the floods grow."""

import logging
from argparse import ArgumentParser
from collections.abc import Iterable
from itertools import product
from statistics import fmean, median
from time import process_time

import stormroute
from benchmarks import console
from solver.rescue.model import METHODS
from stormroute.kinds.rescue.generate import flood
from stormroute.scenario import RescueScenario

SEARCH, *PAPER = METHODS
LEVELS = range(0, 101, 20)


def play(scenario: RescueScenario, effort: float) -> dict[str, dict]:
    return {m: stormroute.run(scenario, planner=m, effort=effort).to_dict() for m in METHODS}


def ratio(results: dict[str, dict], method: str = SEARCH) -> float:
    """Against whichever of the paper's planners was best on this very flood."""
    return results[method]["cost"] / min(results[other]["cost"] for other in PAPER)


def missed(runs: Iterable[dict[str, dict]], method: str) -> int:
    return sum(len(results[method]["missed_deadlines"]) for results in runs)


def grid(seed: int, effort: float) -> None:
    table = console.Table("dynamism \\ QDI", *map(str, LEVELS))
    runs = []
    for dynamism in LEVELS:
        for qdi in LEVELS:
            runs.append(play(flood(seed + len(runs), dynamism=dynamism, qdi=qdi), effort))
        table.row(str(dynamism), *(f"{ratio(results):.2f}" for results in runs[-len(LEVELS) :]))
    print()
    table = console.Table("planner", "mean ratio", "total cost", "deadlines missed")
    totals = {method: sum(results[method]["cost"] for results in runs) for method in METHODS}
    for method in METHODS:
        mean = fmean(ratio(results, method) for results in runs)
        total = totals[method] / min(totals[other] for other in PAPER)
        table.row(method, f"{mean:.3f}", f"{total:.3f}", missed(runs, method))


def growth(seed: int, effort: float, repeats: int) -> None:
    table = console.Table("requests", *METHODS, "cost ratio")
    for size in range(60, 181, 30):
        floods = (flood(seed + n, requests=size, dynamism=80, qdi=60) for n in range(repeats))
        runs = [play(scenario, effort) for scenario in floods]
        table.row(str(size), *(missed(runs, m) for m in METHODS), f"{fmean(map(ratio, runs)):.2f}")


def speed(seed: int, effort: float) -> None:
    table = console.Table("seconds", "edf", "bfioq", "search", "search / edf")
    for label, work, scenario, repeats in (
        ("plan 60, wall", stormroute.solve, flood(seed, initial=60), 3),
        ("run 60, CPU", stormroute.run, flood(seed), 1),
        ("run 600, CPU", stormroute.run, flood(seed, requests=600, fleets=10), 1),
    ):
        took: dict[str, list[float]] = {"edf": [], "bfioq": [], SEARCH: []}
        for method, _ in product(took, range(repeats)):
            began = process_time()
            if work is stormroute.run:
                stormroute.run(scenario, planner=method, effort=effort)
                took[method].append(process_time() - began)
            else:  # Without the checks and the shortest paths, which a re-plan does not repeat.
                took[method].append(work(scenario, method=method, effort=effort).solve_seconds)
        edf, bfioq, search = map(median, took.values())
        table.row(label, f"{edf:.3g}", f"{bfioq:.3g}", f"{search:.3g}", f"{search / edf:.1f}")


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("part", choices=("grid", "growth", "speed"))
    flags.add_argument("--seed", type=int, default=100, help="of the first flood")
    flags.add_argument("--effort", type=float, default=1.0, help="scales the search's work")
    flags.add_argument("--repeats", type=int, default=3, help="floods of each size, for growth")
    asked = flags.parse_args(arguments)
    logging.getLogger("decision_center").setLevel(logging.ERROR)  # Deadlines are counted here.
    play(flood(0, requests=4), 0.01)  # Compilation is not timed.
    if asked.part == "growth":
        growth(asked.seed, asked.effort, asked.repeats)
    else:
        {"grid": grid, "speed": speed}[asked.part](asked.seed, asked.effort)


if __name__ == "__main__":
    main()
