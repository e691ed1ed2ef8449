"""Each truck's story, and its steps, which are the rows of its route sheet."""

from collections import Counter

from agents.addresses import type_of
from stormroute.kinds.gritting.replay.night import Night, driven
from stormroute.kinds.gritting.replay.pricing import PricedLeg
from stormroute.outputs.replay.model import Step, Story, Truck
from stormroute.outputs.replay.quantities import Facts, amount, duration

_Details = dict[str, str | float | None]


def truck(night: Night, name: str) -> Truck:
    legs, capacity = night.routes[name], night.tariff.fleet_of(name).capacity
    steps, salt = [], capacity
    for each in legs:
        salt = capacity if each.leg.refill else salt - (each.service.demand if each.service else 0)
        steps.append(_step(night, each, salt))
    lines = ((legs[0].leg.start, "Leaves the depot"), (legs[-1].leg.end, "Finishes"))
    return Truck(name, tuple(steps), Story(_facts(night, name), lines), type_of(name))


def _facts(night: Night, name: str) -> Facts:
    fleet, usage = night.tariff.fleet_of(name), night.tally.vehicles[name]
    labels = Counter(each.label for each in night.routes[name] if each.service)
    facts, capacity = {}, night.salt(fleet.capacity)
    if type_of(name):
        facts = {"Type": type_of(name), "Depot": night.place(fleet.depot), "Capacity": capacity}
        facts["Time out"] = duration(usage.time * night.scenario.seconds_per_unit)
    factors = {"Slowness": fleet.slowness, "Cost factor": fleet.cost_factor}
    facts |= {label: f"{factor:g}" for label, factor in factors.items() if factor != 1}
    if night.tally.measured:
        facts["Distance"] = driven(usage)
    timings = ", ".join(f"{count:,} {label}" for label, count in labels.most_common())
    return facts | {
        "Cost": amount(usage.cost),
        "Salt": f"{night.salt(usage.salt)} of {night.salt((1 + usage.refills) * fleet.capacity)}",
        "Passes" if night.repeats else "Streets": timings,
    }


def _step(night: Night, each: PricedLeg, salt_left: float) -> Step:
    leg, service = each.leg, each.service
    details: _Details = {
        "from": leg.origin,
        "to": leg.target,
        "salt": service.demand if service else None,
        "timing": each.label if service else None,
        "cost": round(each.charge.total, 6),
    }
    times, note = {}, ""
    if night.scenario.fleet.types:
        # Adding 0 turns the -0.0 that rounding may leave into 0.0.
        details |= {"type": type_of(each.vehicle), "salt_left": round(salt_left, 6) + 0.0}
    if night.tally.measured:
        details["length"] = each.street.length
    if night.repeats:
        details["pass"] = night.number(each) if service else None
        details["passes"] = night.needed(leg.street) if service else None
    if night.scenario.priorities:
        details["priority"] = each.charge.priority
        details["round"] = each.charge.round + 1 if service else None
    if night.windows:
        opens, closes = each.charge.timing.window or (None, None)
        times = {"window_opens": opens, "window_closes": closes}
    if service:
        rank = "" if service.priority is None else f"priority {service.priority}"
        note = ", ".join(filter(None, (night.which_pass(each), rank)))
    backwards, action = leg.origin != each.street.origin, "grit" if service else "drive"
    return Step(
        each.road, backwards, leg.start, leg.end, action, bool(service), details, times, note
    )
