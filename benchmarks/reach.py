"""How far exact reaches: larger Solomon problems, the smallest grids, and gdb."""

from statistics import median

from benchmarks import console, storms, trials
from benchmarks.outside import files, name_of

SETS = {
    "solomon": lambda: files(["solomon/*"]),
    "grids": lambda: storms.grids(["grid25-*"]),
    "gdb": lambda: files(["carp/gdb*"]),
}


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["*"])
    flags.add_argument("--set", nargs="+", choices=SETS, default=list(SETS), help="which files")
    flags.add_argument("--customers", type=int, default=50, help="of each Solomon file")
    flags.add_argument("--seconds", type=float, default=60, help="the limit for each file")
    asked = flags.parse_args(arguments)
    table = console.Table("file", "cost", "lower bound", "proved", "CPU s")
    for name in asked.set:
        variant = {"customers": asked.customers} if name == "solomon" else {}
        done = []
        for path in SETS[name]():
            if any(map(path.with_suffix("").match, asked.files)):
                trial = trials.solve(
                    path, "exact", variant, time_limit=asked.seconds, seed=asked.seed
                )
                done.append(trial)
                bounds = f"{trial.cost:.1f}", f"{trial.lower_bound:.1f}"
                proved = "yes" if trial.optimal else "no"
                table.row(name_of(path), *bounds, proved, f"{trial.cpu:.1f}")
        if done:
            proved = f"{sum(trial.optimal for trial in done)} of {len(done)}"
            table.row(name, "", "", proved, f"median {median(trial.cpu for trial in done):.1f}")


if __name__ == "__main__":
    main()
