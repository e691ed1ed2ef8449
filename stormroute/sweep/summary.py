"""Means and paired comparisons. A setup is a case and a value for each varied key but the seed."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from statistics import fmean, stdev
from typing import NamedTuple

from stormroute.sweep.plan import Row
from stormroute.sweep.worker import Outcome

_CONFIDENCE = 0.95
_OPTIONAL_COSTS = ("turns", "switches")
Done = Sequence[tuple[Row, Outcome]]
ALL = "all"


class Estimate(NamedTuple):
    """A mean with Student's confidence interval, which is too little to depend on scipy for."""

    mean: float
    margin: float | None
    """Half the interval's width. One value gives none."""

    @property
    def span(self) -> tuple[float, float]:
        return self.mean - (self.margin or 0), self.mean + (self.margin or 0)


def estimate(values: Sequence[float]) -> Estimate | None:
    if (count := len(values)) < 2:
        return Estimate(values[0], None) if values else None
    return Estimate(fmean(values), critical_t(count - 1) * stdev(values) / math.sqrt(count))


@cache
def critical_t(freedom: int) -> float:
    low, high = 0.0, math.pi / 2
    for _ in range(50):
        angle = (low + high) / 2
        low, high = (angle, high) if _within(angle, freedom) < _CONFIDENCE else (low, angle)
    return math.sqrt(freedom) * math.tan(low)


def _within(angle: float, freedom: int) -> float:
    """The chance that |t| is below sqrt(freedom) tan(angle): a finite series in the cosine."""
    odd = freedom % 2
    term, total = math.cos(angle) if odd else 1.0, 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    return (angle + math.sin(angle) * total) * 2 / math.pi if odd else math.sin(angle) * total


class Line(NamedTuple):
    """One setup, over some scenarios."""

    setup: str
    runs: int
    failed: int
    cost: Estimate | None
    difference: Estimate | None
    """From the first setup, over the samples that both finished."""
    ratio: float | None
    """To the first setup's total cost, over the same samples."""
    relative: list[float]
    """Each sample's cost over that of the best setup for it. Empty if one is infinite."""
    contests: int
    """How many samples have a best, whether or not this setup finished them."""
    means: dict[str, float]


def summarise(done: Done) -> dict[str, list[Line]]:
    """The lines of all the scenarios, and then of each group if there are several."""
    return {name: _lines(part) for name, part in groups_of(done).items()}


def groups_of(done: Done) -> dict[str, Done]:
    groups: dict[str, list[tuple[Row, Outcome]]] = defaultdict(list)
    for row, outcome in done:
        groups[row.source.group or "single files"].append((row, outcome))
    return {ALL: done, **(groups if len(groups) > 1 else {})}


def setup_of(row: Row) -> str:
    words = (
        str(value) if key in ("case", "planner", "strategy", "mode") else f"{key}={value}"
        for key, value in row.choices.items()
        if key != "seed"
    )
    return ", ".join(words) or "as set"


def _lines(done: Done) -> list[Line]:
    # Seeds of one scenario are not independent samples of scenarios, so they are averaged first.
    by_seed = len({row.source.name for row, _ in done}) == 1
    outcomes: dict[str, list[Outcome]] = defaultdict(list)
    samples: dict[str, dict[object, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row, outcome in done:
        outcomes[setup_of(row)].append(outcome)
        if (cost := outcome.figures.get("cost")) is not None:
            sample = row.choices.get("seed") if by_seed else row.source.name
            samples[setup_of(row)][sample].append(cost)
    costs = {name: {k: fmean(v) for k, v in its.items()} for name, its in samples.items()}
    first = next((costs[name] for name in outcomes if name in costs), {})
    best: dict[object, float] = {}
    for its in costs.values():
        best |= {sample: min(cost, best.get(sample, cost)) for sample, cost in its.items()}
    if any(cost and not best[sample] for its in costs.values() for sample, cost in its.items()):
        # That ratio is infinite, and to leave it out would hide every false alarm.
        best = dict.fromkeys(best, 0.0)

    def line(name: str) -> Line:
        own = costs.get(name, {})
        pairs = [(cost, first[sample]) for sample, cost in own.items() if sample in first]
        base = sum(other for _, other in pairs)
        return Line(
            name,
            len(outcomes[name]),
            sum(bool(outcome.error) for outcome in outcomes[name]),
            estimate(list(own.values())),
            estimate([cost - other for cost, other in pairs]),
            sum(cost for cost, _ in pairs) / base if base else None,
            [cost / best[sample] for sample, cost in own.items() if best[sample] > 0],
            sum(cost > 0 for cost in best.values()),
            _means(outcomes[name]),
        )

    return list(map(line, outcomes))


def _means(outcomes: Sequence[Outcome]) -> dict[str, float]:
    values: dict[str, list[float]] = defaultdict(list)
    # A scenario without such a cost pays nothing for it, so that the means of the parts add up.
    paid = [part for part in _OPTIONAL_COSTS if any(part in each.figures for each in outcomes)]
    for outcome in outcomes:
        figures = {} if outcome.error else {**outcome.figures, "solve_seconds": outcome.seconds}
        if figures:
            figures |= {part: 0.0 for part in paid if part not in figures}
        if (missed := figures.get("missed_deadlines")) is not None:
            figures["any_missed"] = missed > 0
        for name, value in figures.items():
            if name != "cost" and value is not None:
                values[name].append(value)
    return {name: fmean(each) for name, each in values.items()}
