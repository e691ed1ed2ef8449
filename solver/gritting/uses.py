"""Which of the rules that not every planner keeps are in use in a town, and under which keys."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from msgspec import UNSET

from solver.gritting.town import Town
from solver.model import ROUNDING, Fleet, Service

Rule = Literal["types", "shift", "waiting", "refill", "passes", "rounds", "repeated curve"]


class Use(NamedTuple):
    rule: Rule
    what: str
    """The rule, as a message calls it."""
    key: str
    """Where the scenario has it."""


def uses(town: Town) -> dict[Rule, Use]:
    """The first use of each rule."""
    first: dict[Rule, Use] = {}
    for use in (*_of_fleet(town.fleet), *_of_streets(town)):
        first.setdefault(use.rule, use)
    return first


def _of_fleet(fleet: Fleet) -> Iterator[Use]:
    if len(fleet.types) > 1:
        yield Use("types", "several types of vehicle", "fleet.types")
    for index, own in enumerate(fleet.by_type().values()):
        rules: list[tuple[Rule, str, object]] = [
            ("waiting", "waiting", own.waiting),
            ("refill", "refills", own.refill and own.refill.nodes),
            ("shift", "shifts", own.shift is not None),
        ]
        for key, what, used in rules:
            in_type = fleet.types and getattr(fleet.types[index], key) is not UNSET
            if used:
                yield Use(key, what, f"fleet.types[{index}].{key}" if in_type else f"fleet.{key}")


def _of_streets(town: Town) -> Iterator[Use]:
    levels = [priority.id for priority in town.priorities]
    for index, street in enumerate(town.streets):
        if (service := street.service) is None or (service.passes, service.priority) == (1, None):
            continue
        dues = town.passes(street)
        if sum(due.round == 0 for due in dues) > 1:
            yield Use("passes", "several passes of a street", f"streets[{index}].service.passes")
        if service.priority is not None and any(due.round for due in dues):
            key = f"priorities[{levels.index(service.priority)}].rounds"
            yield Use("rounds", "repeated rounds", key)
            if not is_convex(service):
                what = "rounds of a curve that is not convex"
                yield Use("repeated curve", what, f"streets[{index}].service.curve")


def is_convex(service: Service) -> bool:
    """Whether its curve is. If so, it never pays to make a street's rounds out of order."""
    slopes = [(c1 - c0) / (t1 - t0) for (t0, c0), (t1, c1) in pairwise(service.curve or ())]
    return all(before <= after + ROUNDING for before, after in pairwise(slopes))
