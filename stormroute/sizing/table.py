"""The findings as tables and notes for people. Headings come first in each table."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from stormroute.kinds.gritting.answers import has_units
from stormroute.kinds.gritting.workload import called_for
from stormroute.outputs.replay.answers import percent, priced
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.replay.quantities import amount
from stormroute.sizing.rows import Row, dips
from stormroute.sizing.study import Findings
from stormroute.sizing.trials import Night

Table = list[list[str]]
_Cells = Mapping[str, str | None]
"""By heading. A column that is None in every row is left out."""


def tables(findings: Findings) -> dict[str, Table]:
    """By title. The first has no title."""
    rows = [row for row in findings.rows if row.night]
    found = {"": _table(findings, findings.rows, lambda row: _figures(findings, row))}
    if rows and findings.question.scenario.priorities:
        title = "Each priority: the share on time, and when it is finished"
        found[title] = _table(findings, rows, lambda row: _promises(findings, row))
    if rows and (time := findings.question.breakdown) is not None:
        title = f"If the worst truck to lose breaks down at {_moment(findings, time)}"
        found[title] = _table(findings, rows, lambda row: _breakdown(findings, row))
    return found


def notes(findings: Findings) -> Iterator[str]:
    """What a reader must know that no table shows."""
    advice, mix, rows = findings.advice, findings.mix, findings.rows
    best, last = advice.recommended, rows[-1]
    scenario = findings.question.scenario
    every = sum(street.service is not None for street in scenario.streets)
    if (wanted := len(called_for(scenario, reported=False))) < every:
        yield (
            f"The first forecast calls for only {wanted:,} of the {every:,} streets, and a worse "
            "night may need more trucks. To size the fleet for all, set weather.chance to 0."
        )
    for row in rows:
        if row.reason:
            yield f"{advice.trucks(row.size)} cannot do the work: {row.reason}"
    time, night = findings.question.breakdown, best.night if best else None
    if time is not None and night and (done := night.answers.finished) is not None and done <= time:
        yield (
            f"The breakdown tests nothing, as the work is done by {_moment(findings, done)}. "
            "Give --breakdown an earlier time."
        )
    if scenario.prices:
        yield "Cost also weighs lateness and dislikes, for the planner. The advice goes by Money."
    if mix.kept:
        kept = (f"{'no limit of' if n is None else n} {name}" for name, n in mix.kept.items())
        yield f"Every size also has {', '.join(kept)}."
    elif len(mix.weights) > 1:
        yield f"Each size keeps as near as it can to {_listed(mix.weights)}. --type varies one."
    for size in dips(rows):
        yield (
            f"With {advice.trucks(size)} the plan is cheaper but less punctual: at the scenario's "
            "costs, the saving outweighs the lateness."
        )
    if calls := advice.close_calls:
        yield (
            f"It is a close call between {calls[0]:,} and {advice.trucks(calls[-1])}. "
            "A higher --effort makes it surer."
        )
    idle = last.night is not None and (mix.size_of(last.night.used) or 0) < last.size
    if last.night and idle and last.night.on_time < (advice.wanted or 0.95):
        yield (
            "More trucks stay at the depot: they would not cut lateness by enough to pay for "
            "themselves. If promises matter more, raise the scenario's cost of being late."
        )
    elif findings.question.sizes and best in (None, last) and not idle:
        yield "A larger fleet may do better. Leave out --sizes to find out."


def bars(findings: Findings, width: int = 30) -> list[str]:
    """A line for each size with a plan: its cost, and its share on time, as bars from zero."""
    nights = {row.size: row.night for row in findings.rows if row.night}
    if len(nights) < 2:
        return []
    dearest = max(night.cost for night in nights.values()) or 1
    lines = [f"{'':6}  {'Cost':{width}}  On time"]
    for size, night in nights.items():
        cost = "#" * math.ceil(width * (night.cost / dearest))
        kept = "#" * math.floor(width * night.on_time)
        lines.append(f"{size:<6,}  {cost:{width}}  {kept:.<{width}}")
    return lines


def _table(findings: Findings, rows: Sequence[Row], cells: Callable[[Row], _Cells]) -> Table:
    best, every = findings.advice.recommended, [cells(row) for row in rows]
    headings = [*dict.fromkeys(key for own in every for key in own)]
    headings = [key for key in headings if any(own.get(key) for own in every)]
    first = f"{findings.advice.noun}s" if findings.mix.kept else "Trucks"
    return [
        [first, *headings],
        *(
            [f"{row.size:,}{' *' * (row is best)}", *(own.get(key) or "-" for key in headings)]
            for row, own in zip(rows, every, strict=True)
        ),
    ]


def _figures(findings: Findings, row: Row) -> _Cells:
    if (night := row.night) is None:
        return {"Out": "too few"}
    answers, several = night.answers, len(row.counts) > 1
    used = {name: night.used[name] for name in row.counts}
    return {
        "Out": f"{len(night.routes):,}",
        **_costs(night),
        "Driven": None if answers.driven_km is None else f"{answers.driven_km:,.1f} km",
        "Hours": f"{answers.hours:,.1f}" if _is_real(findings) else None,
        "On time": percent(night.on_time),
        "Finished": _moment(findings, answers.finished),
        "Types out": _listed(used) if several else None,
    }


def _promises(findings: Findings, row: Row) -> _Cells:
    assert row.night is not None
    return {
        "(none)" if each.id is None else each.id: (
            f"{percent(each.on_time)}, {_moment(findings, each.finished)}" if each.passes else None
        )
        for each in row.night.answers.priorities
    }


def _breakdown(findings: Findings, row: Row) -> _Cells:
    night = row.worst
    assert night is not None
    return {
        "Broken": night.broken,
        **_costs(night),
        "On time": percent(night.on_time),
        "Finished": _moment(findings, night.answers.finished),
        "Passes undone": f"{night.answers.missed:,}" if night.answers.missed else None,
        "Trucks overdue": f"{night.overdue:,}" if night.overdue else None,
    }


def _costs(night: Night) -> _Cells:
    money = night.answers.money
    cost = f"{night.cost:,.0f}" if night.cost >= 100 else amount(night.cost)
    return {"Cost": cost, "Money": priced(money.total, money.currency) if money else None}


def _listed(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)


def _is_real(findings: Findings) -> bool:
    """Whether its times are real ones, as they are on any map that is in metres."""
    measured = any(row.night and row.night.answers.driven_km for row in findings.rows)
    return measured or has_units(findings.question.scenario)


def _moment(findings: Findings, time: float | None) -> str | None:
    scenario = findings.question.scenario
    if time is None:
        return None
    if not _is_real(findings):
        return amount(time)
    return clock_from(scenario.start).moment(time * scenario.seconds_per_unit)
