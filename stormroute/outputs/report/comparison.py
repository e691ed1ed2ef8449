"""Several runs, side by side."""

from collections.abc import Iterator
from itertools import cycle
from typing import TypeVar

from stormroute.outputs.replay.charts import PART_TONES, TONES, Chart, Series
from stormroute.outputs.replay.model import Replay, Table
from stormroute.outputs.replay.weather import lead_rows, weather_figures

Label = TypeVar("Label")


def differences(runs: dict[str, Replay]) -> list[str]:
    """The conditions that were not the same for all the runs."""
    every = [replay.conditions for replay in runs.values()]
    labels = dict.fromkeys(label for conditions in every for label in conditions)
    return [label for label in labels if len({each.get(label) for each in every}) > 1]


def table(runs: dict[str, Replay]) -> dict[str, list[str]]:
    """A row of cells for each figure that any run has."""
    best = min(replay.cost for replay in runs.values())
    differing = differences(runs)
    columns = [
        {
            "Scenario": replay.name,
            "How": replay.about,
            **{label: replay.conditions.get(label, "-") for label in differing},
            "Cost": f"{replay.cost:,.2f}",
            "Above the cheapest": f"{replay.cost / best - 1:.1%}" if best else "-",
            **{f"{part.capitalize()} cost": f"{cost:,.2f}" for part, cost in replay.costs.items()},
            **replay.figures,
            **(weather_figures(replay.weather, replay.seconds_per_unit) if replay.weather else {}),
        }
        for replay in runs.values()
    ]
    return _side_by_side(columns)


def breakdowns(runs: dict[str, Replay]) -> dict[str, list[tuple[str, list[str]]]]:
    """For each table that any run has, a labelled row of cells for each of its figures."""
    columns: dict[str, list[dict[tuple[str, str], str]]] = {}
    for index, replay in enumerate(runs.values()):
        for each in (*replay.tables, *_leads(replay)):
            cells = {(name, label): row[label] for name, row in each.rows for label in row}
            columns.setdefault(each.title, [{} for _ in runs])[index] = cells
    return {
        title: [(f"{name}: {label.lower()}", row) for (name, label), row in rows.items()]
        for title, rows in zip(columns, map(_side_by_side, columns.values()), strict=True)
    }


def _leads(replay: Replay) -> Iterator[Table]:
    if replay.weather and (rows := list(lead_rows(replay.weather, replay.seconds_per_unit))):
        (_, *labels), *own = rows
        cells = tuple((name, dict(zip(labels, row, strict=True))) for name, *row in own)
        yield Table("How long ahead streets were treated", "", cells)


def _side_by_side(columns: list[dict[Label, str]]) -> dict[Label, list[str]]:
    rows = dict.fromkeys(label for column in columns for label in column)
    return {label: [column.get(label, "-") for column in columns] for label in rows}


def charts(runs: dict[str, Replay]) -> list[Chart]:
    """The costs of all the runs. Times are in seconds, since each run has a unit of its own."""
    parts = dict.fromkeys(part for replay in runs.values() for part in replay.costs)
    bars = [
        Series(part, "bars", tone, costs, list(runs))
        for part, tone in zip(parts, cycle(PART_TONES))
        if any(costs := [replay.costs.get(part, 0.0) for replay in runs.values()])
    ]
    lines = [
        Series(
            label,
            "dashed" if index % 2 else "line",
            TONES[index % len(TONES)],
            [time * replay.seconds_per_unit for time, _ in replay.cost_so_far],
            [cost for _, cost in replay.cost_so_far],
        )
        for index, (label, replay) in enumerate(runs.items())
        if replay.cost_so_far
    ]
    by_part = Chart("Cost by part", "Shorter is better.", bars, x_title="cost")
    so_far = Chart("Cost so far", "All runs on one clock.", lines, "cost")
    return [by_part, so_far] if lines else [by_part]
