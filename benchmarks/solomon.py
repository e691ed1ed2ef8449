"""The 84 Solomon problems of Tagmouti's thesis: prove each optimum, then see if search finds it."""

import math
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import NamedTuple

from benchmarks import console, trials
from benchmarks.outside import files, rows_of


class Row(NamedTuple):
    name: str
    customers: int
    slope: float
    fixed_cost: float
    published: float | None = None
    published_seconds: float | None = None
    best_known: float = math.inf

    @property
    def path(self) -> Path:
        return files([f"solomon/{self.name}.txt"])[0]

    @property
    def variant(self) -> dict[str, float]:
        return {"customers": self.customers, "slope": self.slope, "fixed_cost": self.fixed_cost}

    def solve(self, method: str, seconds: float, seed: int) -> trials.Trial:
        return trials.solve(self.path, method, self.variant, time_limit=seconds, seed=seed)


def parser(about: str | None) -> ArgumentParser:
    flags = console.parser(about, ["*"])
    flags.add_argument("--seconds", type=float, default=600, help="exact's limit for each row")
    return flags


def chosen(asked: Namespace) -> list[Row]:
    rows = [
        Row(
            row["name"],
            int(row["customers"]),
            *(float(row[key]) if row[key] else None for key in Row._fields[2:]),
        )
        for row in rows_of("solomon")
    ]
    return [row for row in rows if any(map(Path(row.name).match, asked.files))]


def main(arguments: list[str] | None = None) -> None:
    flags = parser(__doc__)
    flags.add_argument("--customers", nargs="+", type=int, help="only rows of these sizes")
    flags.add_argument("--search-seconds", type=float, default=2, help="0 leaves search out")
    asked = flags.parse_args(arguments)
    rows = [row for row in chosen(asked) if row.customers in (asked.customers or [row.customers])]
    titles = ("thesis", "thesis s", "optimum", "proved", "CPU s", "peak MB", "search")
    table = console.Table("problem", "customers", "slope", "fixed cost", *titles)
    proved = reached = 0
    for row in rows:
        options = ("--time-limit", asked.seconds, "--seed", asked.seed)
        exact = trials.command("solve", row.path, "exact", *options, variant=row.variant)
        proved += exact.optimal and exact.cost <= row.best_known + 1e-6
        found = math.nan
        if asked.search_seconds:
            found = row.solve("search", asked.search_seconds, asked.seed).cost
        reached += exact.optimal and found <= exact.cost + 1e-6
        table.row(
            row.name,
            *(f"{value:g}" for value in row.variant.values()),
            *(f"{value:.1f}" if value else "" for value in (row.published, row.published_seconds)),
            f"{exact.cost:.1f}",
            "yes" if exact.optimal else "no",
            f"{exact.cpu:.1f}",
            f"{exact.megabytes:.0f}",
            f"{found:.1f}" if asked.search_seconds else "",
        )
    print(f"\nProved optimal, at or below the best known cost: {proved} of {len(rows)}.")
    if asked.search_seconds:
        print(f"Reached by search: {reached} of {len(rows)}.")


if __name__ == "__main__":
    main()
