"""A service's trucks as a scenario's fleet, with a type for each kind at each depot."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import replace as changed
from typing import Any

from msgspec.structs import replace

from solver.model import Fleet, Refill, VehicleType
from stormroute.errors import InputError
from stormroute.formats.error_text import shown, suggestion
from stormroute.maps import gritting
from stormroute.maps.service.costs import Costs
from stormroute.maps.service.model import RoadService, TruckKind
from stormroute.maps.service.places import Sites
from stormroute.scenario import Prices, TypePrices


@dataclass(frozen=True)
class Group:
    """The trucks of one kind at one depot. `id` is their type's, and empty if there is no other."""

    id: str
    kind: TruckKind
    depot: str
    count: int | None


def groups(service: RoadService, vehicles: int | None) -> list[Group]:
    """`vehicles` is --vehicles, which is shared out in proportion to the file's counts."""
    depots = [place.name or "" for place in service.depots]
    found = [
        Group("", kind, depot, count)
        for kind in service.trucks
        for depot, count in _counts(kind, depots, service.source).items()
        if count != 0
    ]
    if vehicles:
        shares = _shared(vehicles, [each.count or 1 for each in found])
        found = [changed(each, count=n) for each, n in zip(found, shares, strict=True) if n]
    by_kind = len({each.kind.name for each in found}) > 1
    by_depot = len({each.kind.name for each in found}) < len(found)
    return [
        changed(each, id=" ".join([each.kind.name] * by_kind + [each.depot] * by_depot))
        for each in found
    ]


def _counts(kind: TruckKind, depots: Sequence[str], source: object) -> Mapping[str, int | None]:
    spellings = {name.casefold(): name for name in depots}

    def known(name: str, key: str) -> str:
        if name.casefold() not in spellings:
            hint = suggestion(name, depots) or f" The depots are {shown(depots)}."
            raise InputError(f"{source}: {kind.key}.{key} names {shown(name)}, not a depot.{hint}")
        return name if name in depots else spellings[name.casefold()]

    if isinstance(kind.count, Mapping):
        return {known(name, "count"): count for name, count in kind.count.items()}
    own = list(dict.fromkeys(known(name, "depot") for name in kind.depots)) or depots
    if kind.count is None or kind.at_each:
        return dict.fromkeys(own, kind.count)
    return dict(zip(own, _shared(kind.count, [1] * len(own)), strict=True))


def _shared(total: int, weights: Sequence[int]) -> list[int]:
    """By largest remainders."""
    parts = [divmod(total * weight, sum(weights)) for weight in weights]
    order = sorted(range(len(parts)), key=lambda index: -parts[index][1])
    lucky = set(order[: total - sum(whole for whole, _ in parts)])
    return [whole + (index in lucky) for index, (whole, _) in enumerate(parts)]


def fleet(service: RoadService, trucks: Sequence[Group], sites: Sites, costs: Costs) -> Fleet:
    """What all types share is said once, in the fleet."""
    own = [dict(_keys(service, each, sites, costs)) for each in trucks]
    shared = {key: value for key, value in own[0].items() if all(o[key] == value for o in own)}
    promises = [rank.promise for rank in service.ranks]
    early = any(each.rounds > 1 or (service.storm and each.ahead is not None) for each in promises)
    whole = Fleet(
        **shared,
        waiting=early if service.waiting is None else service.waiting,
        switch_cost=costs.of(service.dislikes.switching_spreader),
        territory_cost=costs.of(service.dislikes.sharing_junction),
    )
    if len(trucks) == 1:
        return replace(whole, vehicles=trucks[0].count)
    types = (
        VehicleType(each.id, each.count, **_without(keys, shared))
        for each, keys in zip(trucks, own, strict=True)
    )
    return replace(whole, types=tuple(types))


def _without(keys: Mapping[str, Any], shared: Mapping[str, Any]) -> dict[str, Any]:
    """A limit that a type lacks is left out, since the fleet then has none either."""
    return {key: value for key, value in keys.items() if key not in shared and value is not None}


def _keys(
    service: RoadService, group: Group, sites: Sites, costs: Costs
) -> Iterator[tuple[str, Any]]:
    kind, home = group.kind, sites.depots[group.depot]
    depots = [home] if service.refill_at_own_depot else sites.depots.values()
    nodes = tuple(dict.fromkeys((*depots, *sites.stores.values())))
    yield "depot", home
    yield "capacity", kind.load
    yield (
        "fixed_cost",
        kind.prices.call_out if kind.prices and costs.in_money else gritting.FIXED_COST,
    )
    yield "refill", None if service.refill_time is None else Refill(nodes, service.refill_time)
    yield "available", kind.available
    yield "shift", kind.shift
    yield "deadline", kind.back_by
    yield "slowness", costs.slowness(kind)
    yield "cost_factor", costs.factor(kind)


def prices(service: RoadService, trucks: Sequence[Group]) -> Prices | None:
    if (usual := service.prices) is None or len(trucks) == 1:
        return trucks[0].kind.prices
    types = (
        TypePrices(each.id, own.km, own.hour, own.call_out)
        for each in trucks
        if (own := each.kind.prices) and own != usual
    )
    return replace(usual, types=tuple(types))
