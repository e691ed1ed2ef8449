"""Whether a gritting scenario's priorities and passes make sense, and who is barred from where."""

from collections.abc import Iterator

from solver.gritting.town import Town
from solver.model import Priority, Service, Street
from stormroute.formats import limits
from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.checks import distinct, not_negative, positive
from stormroute.scenario import Scenario


def pass_faults(scenario: Scenario) -> Iterator[str]:
    priorities = scenario.priorities
    town = Town(scenario.streets, scenario.fleet, scenario.timing, priorities=priorities)
    yield from limits.PRIORITIES.faults(len(priorities))
    yield from distinct("priorities", (priority.id for priority in priorities))
    for index, priority in enumerate(priorities):
        yield from _priority(f"priorities[{index}, id {shown(priority.id)}]", priority, town)
    types, levels = {each.id for each in scenario.fleet.types}, {each.id for each in priorities}
    total = 0
    for street in scenario.streets:
        for name in street.barred:
            if name not in types:
                hint = suggestion(name, types) or " Add it to fleet.types."
                yield f"{street.label}: barred has the unknown type {shown(name)}.{hint}"
        if (service := street.service) is None:
            continue
        if service.priority is not None and service.priority not in levels:
            name = service.priority
            hint = suggestion(name, levels) or " Add it to priorities."
            yield f"{street.label}: service.priority is the unknown priority {shown(name)}.{hint}"
        yield from (f"{street.label}: {fault}" for fault in _passes(street, service))
        # Counted and not listed, so that a slip of the finger cannot fill the memory.
        each_round = service.passes if isinstance(service.passes, int) else sum(service.passes)
        count = each_round * town.promise(service).rounds
        yield from (f"{street.label} has {fault}" for fault in limits.STREET_PASSES.faults(count))
        total += count
    yield from limits.PASSES.faults(total)


def _priority(key: str, priority: Priority, town: Town) -> Iterator[str]:
    yield from positive({f"{key}.rounds": priority.rounds})
    yield from not_negative(
        {f"{key}.{k}": getattr(priority, k) for k in ("early", "late", "every")}
    )
    if priority.rounds > 1 and not priority.every:
        yield (
            f"{key}.rounds is {priority.rounds}, but it has no every. "
            "Set every to the time from one round to the next."
        )
    promise = town.promise(Service(priority=priority.id))
    if promise.before + promise.after < 0:
        yield (
            f"{key} has before {shown(promise.before)} and after {shown(promise.after)}, so its "
            "window closes before it opens. Their sum must not be negative."
        )


def _passes(street: Street, service: Service) -> Iterator[str]:
    passes = service.passes
    counts = (passes,) if isinstance(passes, int) else passes
    if min(counts) < 0:
        yield f"service.passes is {shown(passes)}, but must not be negative."
    if not any(counts):
        yield f"service.passes is {shown(passes)}. Ask for at least one, or remove the service."
    if any(counts[1:]) and not street.two_way and street.origin != street.target:
        yield (
            f"service.passes is {shown(passes)}, which has a pass against a one-way street. "
            f"Set two_way, or make it {shown([sum(counts), 0])}."
        )
