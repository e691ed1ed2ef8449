"""The public data, the reference results and the independent judge, which live elsewhere."""

import csv
import importlib.util
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("STORMROUTE_DATA", ROOT.parent / "shared" / "data"))
JUDGE = DATA.parent / "tools" / "judge.py"


def files(patterns: Iterable[str]) -> list[Path]:
    """The data files that match, pattern by pattern."""
    found: list[Path] = []
    for pattern in patterns:
        if not (matches := sorted(DATA.glob(pattern))):
            raise SystemExit(f"Nothing in {DATA} matches {pattern}. Is STORMROUTE_DATA right?")
        found += matches
    return list(dict.fromkeys(found))


def name_of(path: Path) -> str:
    return path.name.partition(".")[0]


def reference(table: str, path: Path, column: str) -> float:
    return float(_table(table)[name_of(path)][column])


@cache
def _table(table: str) -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in rows_of(table)}


def rows_of(table: str) -> list[dict[str, str]]:
    with _present(DATA.parent / "reference" / f"{table}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


@cache
def referee() -> ModuleType:
    spec = importlib.util.spec_from_file_location("judge", _present(JUDGE))
    assert spec is not None
    assert spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _present(path: Path) -> Path:
    if not path.exists():
        raise SystemExit(f"{path} is missing. It belongs beside STORMROUTE_DATA.")
    return path
