"""results.csv and summary.csv."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from stormroute.outputs.export.sheet import cell
from stormroute.sweep.call_out import Comparison, Policy
from stormroute.sweep.summary import Done, Line, estimate


def results(done: Done) -> bytes:
    """In the plan's order and with nothing from a clock, so any workers give the same bytes."""
    return _sheet(
        [
            (
                {"scenario": row.source.name, **row.source.columns},
                row.choices,
                {"cost": None, **outcome.figures},
                {"error": outcome.error},
            )
            for row, outcome in done
        ]
    )


def summary(parts: dict[str, list[Line]]) -> bytes:
    def record(group: str, line: Line) -> dict[str, Any]:
        found: dict[str, Any] = {"group": group, "setup": line.setup}
        found |= {"runs": line.runs, "failed": line.failed, "ratio": line.ratio}
        estimates = {"cost": line.cost, "difference": line.difference}
        for name, value in (estimates | {"relative": estimate(line.relative)}).items():
            found[name], found[f"{name}_margin"] = value or (None, None)
        return found

    return _sheet([(record(g, line), line.means) for g, lines in parts.items() for line in lines])


def call_out(parts: dict[str, Comparison]) -> bytes:
    """The summary of a sweep over nights."""

    def record(group: str, each: Policy) -> dict[str, Any]:
        found: dict[str, Any] = {"group": group, "setup": each.setup, "nights": each.nights}
        found |= {"failed": each.failed, "unserved": each.unserved, "ratio": each.ratio}
        for name, value in {"cost": each.cost, "excess": each.excess}.items():
            found[name], found[f"{name}_margin"] = value or (None, None)
        return found

    return _sheet([(record(g, p), p.means) for g, part in parts.items() for p in part.policies])


def _sheet(rows: Sequence[Sequence[dict[str, Any]]]) -> bytes:
    """Each row comes in parts, whose columns stay together."""
    parts = [
        dict.fromkeys(key for each in part for key in each) for part in zip(*rows, strict=True)
    ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(cell(key) for columns in parts for key in columns)
    for row in rows:
        writer.writerow(
            cell(values.get(key))
            for values, columns in zip(row, parts, strict=True)
            for key in columns
        )
    return text.getvalue().encode(errors="replace")
