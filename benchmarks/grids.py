"""Total costs over the grids, by class, as ratios to the reference. Thinking is free."""

from argparse import Namespace
from itertools import groupby, product
from pathlib import Path

from benchmarks import console, storms, trials
from benchmarks.outside import name_of, reference


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["*"])
    console.add_planners(flags)
    problems = ("dynamic", "hindsight")
    flags.add_argument(
        "--problems",
        nargs="+",
        choices=problems,
        default=problems,
        help="a run, or one plan for the true storm",
    )
    asked = flags.parse_args(arguments)
    paths = sorted(storms.grids(asked.files), key=_class)
    for planner, waiting, problem in product(asked.planners, asked.waiting, asked.problems):
        print(f"\n{planner}, {problem}, waiting: {waiting}\n")
        table = console.Table(
            "class", "grids", "mean cost", "/ dynamic", "/ hindsight", "mean CPU s"
        )
        everything: dict[Path, trials.Trial] = {}
        for (nodes, alpha), members in groupby(paths, _class):
            done = {
                path: _trial(path, planner, waiting == "yes", problem, asked) for path in members
            }
            table.row(f"grid{nodes}-{alpha}", *_summary(done))
            everything |= done
        table.row("all", *_summary(everything))


def _class(path: Path) -> tuple[int, str]:
    size, alpha, _ = name_of(path).split("-")
    return int(size.removeprefix("grid")), alpha


def _trial(path: Path, planner: str, waiting: bool, problem: str, asked: Namespace) -> trials.Trial:
    options = {"waiting": waiting, "effort": asked.effort, "seed": asked.seed}
    if problem == "dynamic":
        return trials.run(path, planner, window=0, compute=0, **options)
    return trials.solve(path, planner, **options)


def _summary(done: dict[Path, trials.Trial]) -> list[object]:
    count, cost = len(done), sum(trial.cost for trial in done.values())
    ratios = ["", ""]  # The reference has no costs for grids that are newly drawn.
    if storms.has_original_grids():
        ratios = [
            f"{cost / sum(reference('grids', path, column) for path in done):.4f}"
            for column in ("dynamic", "hindsight")
        ]
    cpu = sum(trial.cpu for trial in done.values()) / count
    return [count, f"{cost / count:,.0f}", *ratios, f"{cpu:.2f}"]


if __name__ == "__main__":
    main()
