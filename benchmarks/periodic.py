"""The four periodic methods on the benchmark files, checked, beside HGS-CARP's results."""

from itertools import pairwise
from pathlib import Path
from time import process_time
from typing import NamedTuple

import stormroute
from benchmarks import console, outside, trials
from solver.periodic.model import METHODS

ORDER = ("two-phase", "two-phase-search", "genetic", "search")
REFERENCE = "HGS-CARP"
PROBE = 0.05


class Outcome(NamedTuple):
    vehicles: int
    cost: float
    seconds: float = 0.0


def solve(path: Path, method: str, seed: int, **budget: float) -> Outcome:
    scenario, began = stormroute.read(path), process_time()
    result = stormroute.solve(scenario, method=method, seed=seed, **budget)
    seconds = process_time() - began
    return Outcome(result.vehicles, trials.checked_cost(path, result.to_dict()), seconds)


def within(path: Path, method: str, seed: int, seconds: float, cpu: bool) -> Outcome:
    if not cpu:
        return solve(path, method, seed, time_limit=seconds)
    pace = solve(path, method, seed, effort=PROBE).seconds / PROBE
    return solve(path, method, seed, effort=seconds / pace)


def summarise(columns: dict[str, list[Outcome]]) -> None:
    table = console.Table("method", "vehicles", "cost", "mean CPU s")
    for name, column in columns.items():
        vehicles, cost, seconds = map(sum, zip(*column, strict=True))
        table.row(name, vehicles, f"{cost:,.0f}", f"{seconds / len(column):.2f}")
    print()
    table = console.Table("from, to", "fewer", "more", "cost", "equal fleets", "their cost")
    names = [name for name in columns if name != REFERENCE]
    for old, new in [*pairwise(names), (REFERENCE, names[-1])]:
        pairs = list(zip(columns[old], columns[new], strict=True))
        level = [(a, b) for a, b in pairs if a.vehicles == b.vehicles]
        fewer = sum(b.vehicles < a.vehicles for a, b in pairs)
        more = len(pairs) - len(level) - fewer
        table.row(f"{old}, {new}", fewer, more, change(pairs), len(level), change(level))


def change(pairs: list[tuple[Outcome, Outcome]]) -> str:
    if not pairs:
        return "-"
    return f"{sum(b.cost for _, b in pairs) / sum(a.cost for a, _ in pairs) - 1:+.2%}"


def main(arguments: list[str] | None = None) -> None:
    flags = console.parser(__doc__, ["periodic/*"])
    flags.add_argument("--methods", nargs="+", choices=METHODS, default=ORDER, help="who plans")
    flags.add_argument("--seconds", type=float, default=4.0, help="for each file and method")
    flags.add_argument(
        "--cpu", action="store_true", help="for a busy machine: the effort that takes so much CPU"
    )
    asked = flags.parse_args(arguments)
    paths = outside.files(asked.files)
    for method in asked.methods:
        solve(paths[0], method, asked.seed, effort=1e-6)  # Compilation is not timed.
    columns: dict[str, list[Outcome]] = {name: [] for name in (*asked.methods, REFERENCE)}
    table = console.Table("file", *columns)
    for path in paths:
        for method in asked.methods:
            columns[method].append(within(path, method, asked.seed, asked.seconds, asked.cpu))
        vehicles, cost = (outside.reference("periodic", path, key) for key in ("vehicles", "cost"))
        columns[REFERENCE].append(Outcome(int(vehicles), cost))
        cells = (f"{column[-1].vehicles} / {column[-1].cost:.0f}" for column in columns.values())
        table.row(outside.name_of(path), *cells)
    print()
    summarise(columns)


if __name__ == "__main__":
    main()
