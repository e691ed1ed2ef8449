"""The findings as `fleet --json` prints them."""

import json
from typing import Any

import msgspec

from stormroute.sizing.rows import Row
from stormroute.sizing.study import Findings
from stormroute.sizing.table import notes
from stormroute.sizing.trials import Night


def to_json(findings: Findings) -> str:
    best, too_few = findings.advice.recommended, findings.too_few
    document = {
        "recommended": best.size if best else None,
        "why": findings.advice.sentence(),
        "notes": list(notes(findings)),
        "sizes": [_size(row) for row in findings.rows if row is not too_few],
        "too_few": too_few and {"vehicles": too_few.size, "reason": too_few.reason},
        "breakdown_time": findings.question.breakdown,
    }
    return json.dumps(msgspec.to_builtins(document)) + "\n"


def _size(row: Row) -> dict[str, Any]:
    fields: dict[str, Any] = {"vehicles": row.size, **_figures(row.night), "reason": row.reason}
    if "" not in row.counts:
        fields["types"] = row.counts
    if worst := row.worst:
        missed, overdue = worst.shortfall
        losses = {"missed": missed, "overdue": overdue}
        fields["breakdown"] = {"vehicle": worst.broken, **losses, **_figures(worst)}
    return fields


def _figures(night: Night | None) -> dict[str, Any]:
    if night is None:
        return dict.fromkeys(("cost", "on_time", "finished", "used", "summary"))
    return {
        "cost": night.cost,
        "on_time": night.on_time,
        "finished": night.answers.finished,
        "used": len(night.routes),
        "summary": night.answers,
    }
