"""Gaps to the optimal costs that NEARP files state, by set."""

from pathlib import Path
from statistics import fmean

from benchmarks import console, trials
from benchmarks.outside import files
from stormroute.formats.instances.nearp import stated_optimum
from stormroute.formats.text import read_text


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["*"])
    console.add_method(flags)
    flags.add_argument("--seeds", type=int, default=1, help="how many to try, from --seed")
    flags.add_argument("--seconds", type=float, help="for each file; without it, default effort")
    flags.add_argument("--each", action="store_true", help="a row for each file")
    asked = flags.parse_args(arguments)
    optima = {
        path: optimum
        for path in files(f"nearp/{name}.dat" for name in asked.files)
        if (optimum := stated_optimum(read_text(path), path))
    }
    if not optima:
        raise SystemExit(f"No file that matches {' '.join(asked.files)} states an optimum.")
    table = console.Table("set", "files", "runs", "at optimum", "mean gap", "worst gap", "mean s")
    seeds = range(asked.seed, asked.seed + asked.seeds)
    ours: dict[Path, list[trials.Trial]] = {}

    def show(label: str, paths: list[Path]) -> None:
        gaps = [trial.cost / optima[path] - 1 for path in paths for trial in ours[path]]
        table.row(
            label,
            len(paths),
            len(gaps),
            sum(each < 1e-9 for each in gaps),
            f"{fmean(gaps):.3%}",
            f"{max(gaps):.3%}",
            f"{fmean(trial.seconds for path in paths for trial in ours[path]):.2f}",
        )

    sets: dict[str, list[Path]] = {}
    for path in optima:
        name = path.stem if asked.each else path.stem.rstrip("0123456789").partition("_")[0]
        sets.setdefault(name, []).append(path)
    for name, paths in sets.items():
        for path in paths:
            ours[path] = [
                trials.solve(path, asked.method, time_limit=asked.seconds, seed=seed)
                for seed in seeds
            ]
        show(name, paths)
    if len(sets) > 1:
        show("all", list(ours))


if __name__ == "__main__":
    main()
