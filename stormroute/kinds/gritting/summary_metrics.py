"""The metrics in real units: a result's summary, of the legs driven so far.

Prometheus wants base units, so they are metres, seconds and grams. A figure whose unit or price
the scenario does not give is left out.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

from msgspec import UNSET

from agents.addresses import type_of
from decision_center.gritting.status import Status
from stormroute.kinds.gritting.answers import answers
from stormroute.outputs.metrics.series import Series, gauge, or_nan
from stormroute.outputs.replay.answers import Answers, Work, too_early
from stormroute.outputs.replay.clock import clock_from
from stormroute.outputs.replay.geometry import in_metres, node_names, street_metres
from stormroute.scenario import Scenario

_Figure = tuple[str, str, Callable[[Work], float]]
"""A metric's name, its help, and its value for some work."""


def read(scenario: Scenario, status: Status) -> Iterator[Series]:
    summary = answers(scenario, status.tariff, status.legs, status.charges, status.weather)
    groups = _groups(scenario, summary)
    for name, about, figure in _figures(scenario):
        yield gauge(name, about, figure(summary))
        for label, own in groups.items():
            totals = {key: math.fsum(map(figure, trucks)) for key, trucks in own.items()}
            yield gauge(f"{label}_{name}", about, totals, by=label)
    if money := summary.money:
        parts = {key: getattr(money, key) for key in ("distance", "hours", "call_outs", "salt")}
        yield gauge("money_parts", "What the money went on.", parts, by="part")
    yield from _promises(summary, scenario.seconds_per_unit)
    home = max((legs[-1].end for legs in status.legs.values()), default=None)
    about = "When the latest leg ended. At the end, when the last vehicle finished."
    yield gauge("last_leg_seconds", about, or_nan(home, scenario.seconds_per_unit))


def depots(scenario: Scenario) -> dict[str, str]:
    """Each type's depot, by its name or else its id. Two of one name get their ids too."""
    names, fleets = node_names(scenario), scenario.fleet.by_type()
    named = {fleet.depot: names.get(fleet.depot, fleet.depot) for fleet in fleets.values()}
    uses = Counter(named.values())
    labels = {node: name if uses[name] == 1 else f"{name} ({node})" for node, name in named.items()}
    return {type_id: labels[fleet.depot] for type_id, fleet in fleets.items()}


def units(scenario: Scenario) -> Iterator[Series]:
    """What turns the other metrics into weights, distances, sums of money and clock times."""
    if scenario.kg_per_unit is not None:
        yield gauge("salt_unit_grams", "What a unit of salt weighs.", scenario.kg_per_unit * 1000)
    if in_metres(scenario.crs):
        yield gauge("map_unit_meters", "The length of a map unit.", 1)
    if prices := scenario.prices:
        yield gauge("currency_info", "The currency of money.", {prices.currency: 1}, by="currency")
    clock = clock_from(scenario.start)
    yield gauge("start_time_of_day_seconds", "Time 0, since midnight.", clock.since_midnight)
    if clock.dated:
        yield gauge("start_timestamp_seconds", "The clock at time 0.", clock.zero.timestamp())


def _figures(scenario: Scenario) -> Iterator[_Figure]:
    yield "duty_seconds", "Vehicles' time from leaving to finishing.", lambda w: w.hours * 3600
    if street_metres(scenario):
        yield "treated_meters", "Treated. Each pass counts.", lambda w: or_nan(w.treated_km, 1000)
        yield "driven_meters", "Driven, treated or not.", lambda w: or_nan(w.driven_km, 1000)
    if scenario.kg_per_unit is not None:
        yield "spread_grams", "Salt spread.", lambda w: or_nan(w.tonnes, 1e6)
    if scenario.prices:
        yield "money", "In the scenario's currency.", lambda w: w.money.total if w.money else 0


def _groups(scenario: Scenario, summary: Answers) -> dict[str, Mapping[str, Sequence[Work]]]:
    """The trucks' work by vehicle, by depot and by any type."""
    homes = depots(scenario)
    by_type: dict[str, list[Work]] = {type_id: [] for type_id in homes}
    by_depot: dict[str, list[Work]] = {depot: [] for depot in homes.values()}
    for truck in summary.trucks:
        by_type[type_of(truck.vehicle)].append(truck)
        by_depot[homes[type_of(truck.vehicle)]].append(truck)
    by_vehicle = {truck.vehicle: [truck] for truck in summary.trucks}
    return {"vehicle": by_vehicle, "depot": by_depot, **({"type": by_type} if any(homes) else {})}


def _promises(summary: Answers, unit: float) -> Iterator[Series]:
    kept = "The share of all the passes that have been made, and kept their promise."
    done = "When the latest pass ended."
    yield gauge("on_time_ratio", kept, summary.on_time)
    yield gauge("last_pass_seconds", done, or_nan(summary.finished, unit))
    ranks = {each.id or "": each for each in summary.priorities}
    if any(ranks):
        shares = {rank: each.on_time for rank, each in ranks.items()}
        yield gauge("priority_on_time_ratio", kept, shares, by="priority")
        ends = {rank: or_nan(each.finished, unit) for rank, each in ranks.items()}
        yield gauge("priority_last_pass_seconds", done, ends, by="priority")
    if any(each.too_early is not UNSET for each in summary.priorities):
        about = "Passes further ahead of real weather than their promise allows."
        yield gauge("passes_too_early", about, too_early(summary))
