"""The public files, which are not part of the project, and the best known costs for them."""

import csv
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("STORMROUTE_DATA", ROOT.parent / "shared" / "data"))


def files(patterns: Iterable[str]) -> list[Path]:
    """The data files that match, pattern by pattern."""
    found: list[Path] = []
    for pattern in patterns:
        if not (matches := sorted(DATA.glob(pattern))):
            raise SystemExit(f"Nothing in {DATA} matches {pattern}. See benchmarks/README.md.")
        found += matches
    return list(dict.fromkeys(found))


def name_of(path: Path) -> str:
    return path.name.partition(".")[0]


def reference(table: str, path: Path, column: str) -> float:
    """A file's figure in one of the tables of best_known/."""
    if (row := _table(table).get(name_of(path))) is None:
        raise SystemExit(f"benchmarks/best_known/{table}.csv has no row for {path.name}.")
    return float(row[column])


@cache
def _table(table: str) -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in rows_of(table)}


def rows_of(table: str) -> list[dict[str, str]]:
    with (ROOT / "benchmarks" / "best_known" / f"{table}.csv").open(newline="") as file:
        return list(csv.DictReader(file))
