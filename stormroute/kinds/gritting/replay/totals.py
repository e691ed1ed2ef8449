"""What a night had cost, and how much of its work was done, at each time."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from stormroute.kinds.gritting.replay.night import Night
from stormroute.kinds.gritting.replay.streets import done_states, wasted_state
from stormroute.kinds.gritting.replay.summary import NO_PRIORITY
from stormroute.outputs.replay.charts import PART_TONES, TONES, Chart, Series, running_total


def payments(night: Night) -> dict[str, list[tuple[float, float]]]:
    """For each part that a cost can have, when each amount falls due."""
    legs = [(each.leg.end, each.charge) for route in night.routes.values() for each in route]
    return {
        "fixed": [
            (route[0].leg.start, night.tariff.fleet_of(name).fixed_cost)
            for name, route in night.routes.items()
        ],
        "service": [(end, charge.service) for end, charge in legs],
        "travel": [(end, charge.travel) for end, charge in legs],
        "timing": [(end, charge.timing.cost) for end, charge in legs],
        "turns": [(end, charge.turn) for end, charge in legs],
        "switches": [(end, charge.switch) for end, charge in legs],
    }


def cost_chart(times: Sequence[float], spent: dict[str, list[float]]) -> Chart:
    series = [
        Series(part, "area", tone, times, totals)
        for (part, totals), tone in zip(spent.items(), PART_TONES, strict=False)
        if totals[-1]
    ]
    return Chart("Cost over time", "Each street is counted as it is finished.", series, "cost")


def work_charts(night: Night, times: Sequence[float]) -> Iterator[Chart]:
    finished = [
        (max(each.leg.end for each in passes), progress.timeliness)
        for name, passes in night.passes.items()
        if (progress := night.tally.streets.get(name)) and progress.done
    ]
    series = [
        Series(state.label, "area", state.tone, times, running_total(done, times))
        for timing, state in done_states(night).items()
        if (done := [(end, 1.0) for end, own in finished if own == timing])
    ]
    spared = (night.passes[name] for name in night.tally.spared if name in night.passes)
    if vain := [(min(each.leg.end for each in passes), 1.0) for passes in spared]:
        state = wasted_state(night)
        series.append(Series(state.label, "area", state.tone, times, running_total(vain, times)))
    caption = "By when gritting began, against the window."
    if night.repeats:
        caption = "A street counts once all its passes are made, by the worst timed of them."
    yield Chart("Streets gritted", caption, series, "streets")
    if night.scenario.priorities and (night.tally.streets or not night.forecasts):
        yield _priorities_chart(night, times)


def _priorities_chart(night: Night, times: Sequence[float]) -> Chart:
    served, series = [each for passes in night.passes.values() for each in passes], []
    for (rank, progress), tone in zip(night.tally.priorities.items(), cycle(TONES)):
        if progress.needed:
            own = (e for e in served if e.charge.priority == rank and not e.charge.needless)
            shares = running_total(((each.leg.end, 100 / progress.needed) for each in own), times)
            series.append(Series(rank or NO_PRIORITY, "line", tone, times, shares))
    caption = "The share of each priority's passes that has been made."
    return Chart("Progress by priority", caption, series, "% of passes")
