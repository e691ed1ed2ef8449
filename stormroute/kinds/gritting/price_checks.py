"""Whether a scenario's prices make sense, and it has the units that they are for."""

from collections.abc import Iterator

from msgspec.structs import asdict

from stormroute.formats.error_text import shown, suggestion
from stormroute.kinds.checks import not_negative, positive
from stormroute.outputs.replay.geometry import street_metres
from stormroute.scenario import Scenario


def price_faults(scenario: Scenario) -> Iterator[str]:
    yield from positive({"kg_per_unit": scenario.kg_per_unit})
    if (prices := scenario.prices) is None:
        return
    yield from not_negative({f"prices.{key}": value for key, value in asdict(prices).items()})
    known, seen = [each.id for each in scenario.fleet.types], set()
    for index, own in enumerate(prices.types):
        where = f"prices.types[{index}]"
        yield from not_negative({f"{where}.{key}": value for key, value in asdict(own).items()})
        if own.id not in known:
            yield f"{where}.id is {shown(own.id)}, which no type has.{suggestion(own.id, known)}"
        if own.id in seen:
            yield f"prices.types has {shown(own.id)} twice. Keep one."
        seen.add(own.id)
    if prices.tonne and scenario.kg_per_unit is None:
        yield "prices.tonne needs the unit of demand. Add kg_per_unit, which is 1 if that is kg."
    if prices.km or any(own.km for own in prices.types):
        metres = street_metres(scenario)
        for street in scenario.streets:
            if street.id not in metres:
                yield f"{street.label} has no length, which a price for each km needs."
