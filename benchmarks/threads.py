"""How long several threads need to reach one thread's mean gap. It needs idle cores."""

from itertools import chain
from statistics import fmean

from benchmarks import carp, console, trials


def main(arguments: list[str] | None = None) -> None:
    flags = carp.parser(__doc__, "egl-g")
    flags.add_argument("--seconds", type=float, default=4.0, help="for one thread")
    flags.add_argument("--threads", type=int, default=2, help="to compare with one")
    flags.add_argument(
        "--shares",
        nargs="+",
        type=float,
        default=[0.65, 0.8, 1.0],
        help="of that time, to try in turn",
    )
    flags.add_argument("--repeats", type=int, default=5, help="seeds for each file")
    asked = flags.parse_args(arguments)
    paths = list(chain.from_iterable(carp.chosen(asked).values()))
    table = console.Table("threads", "seconds", "mean gap", "cores busy")

    def mean_gap(threads: int, seconds: float) -> float:
        # Each limit is a fresh run: annealing paces itself, so a long run's early costs mislead.
        done = [
            (path, trials.solve(path, asked.method, time_limit=seconds, threads=threads, seed=seed))
            for path in paths
            for seed in range(asked.seed, asked.seed + asked.repeats)
        ]
        gap = fmean(carp.gap(path, trial) for path, trial in done)
        busy = fmean(trial.cpu / trial.seconds for _, trial in done)
        table.row(str(threads), f"{seconds:g}", f"{gap:.3%}", f"{busy:.2f}")
        return gap

    goal = mean_gap(1, asked.seconds)
    for share in sorted(asked.shares):
        if mean_gap(asked.threads, share * asked.seconds) <= goal:
            print(f"\n{asked.threads} threads reach one thread's gap in {share:g} of its time.")
            return
    print(f"\n{asked.threads} threads miss one thread's gap in {max(asked.shares):g} of its time.")


if __name__ == "__main__":
    main()
