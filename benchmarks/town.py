"""A storm over a real town, by planner: the whole command, with its default window and compute."""

from itertools import product
from pathlib import Path

from benchmarks import console, storms, trials
from benchmarks.outside import name_of


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(f"{__doc__} --files takes paths of scenarios, in place of Outremont.")
    console.add_planners(flags)
    asked = flags.parse_args(arguments)
    paths = map(Path, asked.files) if asked.files else [storms.outremont()]
    table = console.Table("town", "planner", "waiting", "cost", "solver s", "CPU s", "peak MB")
    for path, planner, waiting in product(paths, asked.planners, asked.waiting):
        holds = "--waiting" if waiting == "yes" else "--no-waiting"
        trial = trials.command(
            "run", path, planner, holds, "--effort", asked.effort, "--seed", asked.seed
        )
        table.row(
            name_of(path),
            planner,
            waiting,
            f"{trial.cost:,.0f}",
            f"{trial.seconds:.1f}",
            f"{trial.cpu:.1f}",
            f"{trial.megabytes:.0f}",
        )


if __name__ == "__main__":
    main()
