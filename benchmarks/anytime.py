"""The mean CARP gap against the time limit, beside PyVRP, as a table and an SVG plot."""

from itertools import chain
from pathlib import Path
from statistics import fmean

from benchmarks import carp, console, trials
from benchmarks.peers import harness


def main(arguments: list[str] | None = None) -> None:
    flags = carp.parser(__doc__, "egl")
    flags.add_argument(
        "--seconds",
        nargs="+",
        type=float,
        default=[0.3, 1, 3, 10],
        help="each limit is a fresh run",
    )
    flags.add_argument(
        "--out", type=Path, default=Path("docs/gap-against-time.svg"), help="the plot"
    )
    asked = flags.parse_args(arguments)
    if not asked.out.parent.is_dir():
        flags.error(f"there is no folder {asked.out.parent}")
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
    except ModuleNotFoundError:
        raise SystemExit("matplotlib is missing: pip install '.[benchmarks]'") from None
    paths = list(chain.from_iterable(carp.chosen(asked).values()))
    limits, ours, peers = sorted(asked.seconds), [], []
    table = console.Table("seconds", asked.method, "PyVRP")
    for limit in limits:
        ours.append(
            100
            * fmean(
                carp.gap(path, trials.solve(path, asked.method, time_limit=limit, seed=asked.seed))
                for path in paths
            )
        )
        peers.append(
            100
            * fmean(
                carp.gap(path, harness.solve(path, "pyvrp", limit, asked.seed)) for path in paths
            )
        )
        table.row(f"{limit:g}", f"{ours[-1]:.3f}%", f"{peers[-1]:.3f}%")

    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.add_subplot(
        xscale="log", title=f"{', '.join(asked.set)}: {len(paths)} files, one thread"
    )
    axes.plot(limits, ours, "o-", label=f"stormroute {asked.method}")
    axes.plot(limits, peers, "s--", label="PyVRP")
    axes.set(xlabel="time limit (s)", ylabel="mean gap to the best known cost (%)")
    axes.set_ylim(bottom=min(0, *ours, *peers))
    axes.set_xticks(limits, [f"{limit:g}" for limit in limits])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    # The same figures give the same file.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "stormroute"}):
        figure.savefig(asked.out, metadata={"Date": None})


if __name__ == "__main__":
    main()
