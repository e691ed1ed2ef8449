"""Gaps to the best known CARP costs, by set, beside PyVRP."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from statistics import fmean

from benchmarks import console, trials
from benchmarks.outside import files, name_of, reference
from benchmarks.peers import harness

SETS = {
    "gdb": ["carp/gdb*"],
    "kshs": ["carp/kshs*"],
    "val": ["carp/val*"],
    "C": ["carp/C*"],
    "D": ["carp/D*"],
    "egl-e": ["carp/egl-e*"],
    "egl-s": ["carp/egl-s*"],
    "egl-g": ["carp/egl-g*"],
    "large": ["carp-dialects/Hefei-10*", "carp-dialects/Beijing-10*"],
}
UNIONS = {"egl": ["egl-e", "egl-s", "egl-g"], "classic": [name for name in SETS if name != "large"]}


def parser(about: str | None, default: str) -> ArgumentParser:
    flags = console.parser(about)
    flags.add_argument(
        "--set",
        nargs="+",
        choices=[*SETS, *UNIONS],
        default=[default],
        help="--files picks among their files",
    )
    console.add_method(flags)
    return flags


def chosen(asked: Namespace) -> dict[str, list[Path]]:
    """The files of each set that is asked for."""

    def wanted(path: Path) -> bool:
        return any(Path(name_of(path)).match(name) for name in asked.files or ["*"])

    names = [name for each in asked.set for name in UNIONS.get(each, [each])]
    sets = {name: paths for name in names if (paths := list(filter(wanted, files(SETS[name]))))}
    if not sets:
        raise SystemExit(f"No file of {', '.join(names)} matches {' '.join(asked.files)}.")
    return sets


def gap(path: Path, trial: trials.Trial) -> float:
    return trial.cost / reference("carp", path, "cost") - 1


def main(arguments: list[str] | None = None) -> None:
    flags = parser(__doc__, "classic")
    flags.add_argument("--seconds", type=float, help="for each file; without it, default effort")
    flags.add_argument("--threads", type=int, default=1, help="ours only")
    flags.add_argument("--peer", action="store_true", help="also run PyVRP, for as long")
    flags.add_argument("--peer-seconds", type=float, help="also run PyVRP, for this long")
    flags.add_argument("--each", action="store_true", help="a row for each file")
    asked = flags.parse_args(arguments)
    if asked.peer and not (asked.seconds or asked.peer_seconds):
        flags.error("--peer needs --seconds")
    peer_seconds = asked.peer_seconds or (asked.seconds if asked.peer else None)
    sets = chosen(asked)
    table = console.Table(
        "set",
        "files",
        "mean cost",
        "mean gap",
        "worst gap",
        "at best",
        "mean s",
        "peak MB",
        "PyVRP gap",
    )
    ours: dict[Path, trials.Trial] = {}
    peers: dict[Path, trials.Trial] = {}

    def show(label: str, paths: list[Path]) -> None:
        gaps = [gap(path, ours[path]) for path in paths]
        peak = max(ours[path].megabytes or 0 for path in paths)
        table.row(
            label,
            len(paths),
            f"{fmean(ours[path].cost for path in paths):,.0f}",
            f"{fmean(gaps):.3%}",
            f"{max(gaps):.3%}",
            sum(each < 1e-9 for each in gaps),
            f"{fmean(ours[path].seconds for path in paths):.2f}",
            f"{peak:.0f}" if peak else "",
            f"{fmean(gap(path, peers[path]) for path in paths):.3%}" if peers else "",
        )

    for name, paths in sets.items():
        for path in paths:
            ours[path] = _trial(path, asked, alone=name == "large")
            if peer_seconds:
                peers[path] = harness.solve(path, "pyvrp", peer_seconds, asked.seed)
            if asked.each or name == "large":
                show(name_of(path), [path])
        if name != "large":
            show(name, paths)
    if len(sets) > 1:
        show("all", list(ours))


def _trial(path: Path, asked: Namespace, alone: bool) -> trials.Trial:
    if not alone:
        return trials.solve(
            path, asked.method, time_limit=asked.seconds, threads=asked.threads, seed=asked.seed
        )
    limit = ["--time-limit", asked.seconds] if asked.seconds else []
    return trials.command(
        "solve", path, asked.method, "--threads", asked.threads, "--seed", asked.seed, *limit
    )


if __name__ == "__main__":
    main()
