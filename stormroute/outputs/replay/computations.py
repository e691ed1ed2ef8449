"""The decision centre's work, which looks the same in every kind of run."""

from collections import Counter
from collections.abc import Sequence

from decision_center.timeline import Computation
from stormroute.outputs.replay.charts import Chart, Series, Style, Tone
from stormroute.outputs.replay.quantities import Facts, duration
from stormroute.scenario import Decision

_STYLES: tuple[tuple[str, Style, Tone], ...] = (
    ("applied", "dots", "white"),
    ("interrupted", "crosses", "blue"),
    ("overtime", "triangles", "orange"),
)


def settings(decision: Decision) -> str:
    return f"Simulated with strategy {decision.strategy} and planner {decision.planner}."


def figures(computations: Sequence[Computation]) -> Facts:
    count = Counter(computation.outcome for computation in computations)
    return {
        "Plans applied": f"{count['applied']:,}",
        "Interrupted": f"{count['interrupted']:,}",
        "Overtimes": f"{count['overtime']:,}",
    }


def timeline(computations: Sequence[Computation], end: float, seconds_per_unit: float) -> Chart:
    if not computations:
        return Chart("Computations", "The first plan was kept: nothing was re-planned.", ())
    windows = [computation.window * seconds_per_unit for computation in computations]
    starts = [computation.start for computation in computations]
    series = [Series("window", "steps", "grey", [0, *starts[1:], end], [*windows, windows[-1]])]
    for outcome, style, tone in _STYLES:
        if chosen := [c for c in computations if c.outcome == outcome]:
            seconds = [(c.end - c.start) * seconds_per_unit for c in chosen]
            notes = [
                f"{duration(took)}; events: {c.events}; reassigned: {c.reassigned}"
                for took, c in zip(seconds, chosen, strict=True)
            ]
            times, spans = [c.start for c in chosen], [(c.start, c.end) for c in chosen]
            series.append(Series(outcome, style, tone, times, seconds, notes, spans))
    caption = "Each attempt to re-plan. One that outlasts the frozen window doubles it."
    return Chart("Computations", caption, series, "simulated seconds")
