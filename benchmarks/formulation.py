"""exact beside the thesis's arc formulation on HiGHS: 25 customers, slope 1, no fixed cost."""

import stormroute
from benchmarks import console, solomon
from benchmarks.peers import arc_formulation


def main(arguments: list[str] | None = None) -> None:
    flags = solomon.parser(__doc__)
    flags.add_argument("--customers", type=int, default=25, help="how many to keep")
    flags.add_argument("--peer-seconds", type=float, default=60, help="of CPU, for each row")
    flags.add_argument("--until", type=float, help="stop HiGHS at this many times exact's total")
    asked = flags.parse_args(arguments)
    rows = [
        row._replace(customers=asked.customers)
        for row in solomon.chosen(asked)
        if (row.customers, row.slope, row.fixed_cost) == (25, 1, 0)
    ]
    ours = [row.solve("exact", asked.seconds, asked.seed) for row in rows]
    if not all(trial.optimal for trial in ours):
        raise SystemExit("exact did not prove every row. Raise --seconds.")
    total, theirs = sum(trial.cpu for trial in ours), []
    titles = ("optimum", "CPU s", "HiGHS cost", "HiGHS bound", "HiGHS CPU s")
    table = console.Table("problem", *titles)
    for row, trial in zip(rows, ours, strict=True):
        cells = ["not run", "", ""]
        if asked.until is None or sum(theirs) <= asked.until * total:
            # Told how many vehicles the optimum needs, it has a far smaller model than with 25.
            town = stormroute.read(row.path, **row.variant)
            peer = arc_formulation.solve(town, trial.vehicles, asked.peer_seconds)
            theirs.append(peer.cpu if peer.optimal else asked.peer_seconds)
            cells = [f"{value:.1f}" for value in (peer.cost, peer.lower_bound, theirs[-1])]
        table.row(row.name, f"{trial.cost:.1f}", f"{trial.cpu:.1f}", *cells)
    print(
        f"\nexact took {total:.1f} s for {len(rows)} rows, and HiGHS {sum(theirs):.1f} s for "
        f"{len(theirs)}: {sum(theirs) / total:.1f} times as long."
    )


if __name__ == "__main__":
    main()
