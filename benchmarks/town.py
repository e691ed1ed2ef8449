"""A storm over a real town, by planner: the whole command, with its default window and compute."""

from itertools import product

from benchmarks import console, trials
from benchmarks.outside import files, name_of


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["outremont"])
    console.add_planners(flags)
    asked = flags.parse_args(arguments)
    paths = files(f"scenarios/{name}.json" for name in asked.files)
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
