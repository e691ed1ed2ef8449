"""The grids' hindsight problem, beside OR-Tools given several times as long."""

from benchmarks import console, storms, trials
from benchmarks.outside import name_of
from benchmarks.peers import harness


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["grid49-*-01", "grid100-*-01"])
    console.add_method(flags)
    flags.add_argument("--seconds", type=float, default=1.0, help="for search; vnd runs to its end")
    flags.add_argument("--times", type=float, help="OR-Tools' time over ours (vnd 100, search 10)")
    asked = flags.parse_args(arguments)
    limit, times = (None, 100) if asked.method == "vnd" else (asked.seconds, 10)
    paths = storms.grids(asked.files)
    table = console.Table("grid", asked.method, "CPU s", "OR-Tools", "CPU s", "cheaper by")

    def show(label: str, cost: float, cpu: float, peer_cost: float, peer_cpu: float) -> None:
        saving = f"{1 - cost / peer_cost:.1%}"
        table.row(
            label, f"{cost:,.0f}", f"{cpu:.2f}", f"{peer_cost:,.0f}", f"{peer_cpu:.1f}", saving
        )

    rows = []
    for path in paths:
        ours = trials.solve(path, asked.method, time_limit=limit, seed=asked.seed)
        peer = harness.solve(
            path, "ortools", (asked.times or times) * (limit or ours.cpu), asked.seed
        )
        rows.append((ours.cost, ours.cpu, peer.cost, peer.cpu))
        show(name_of(path), *rows[-1])
    show("total", *map(sum, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
