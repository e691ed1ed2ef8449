"""What an import understood of a service file, in the service's own units."""

from collections.abc import Iterator

from stormroute.maps.gritting import FIXED_COST
from stormroute.maps.service import timing
from stormroute.maps.service.model import Dislike, Promise, Spreading
from stormroute.maps.service.town import ServedTown
from stormroute.maps.service.units import time_text
from stormroute.maps.service.workload import workload
from stormroute.maps.summary import of_map, section
from stormroute.outputs.replay.clock import Clock, clock_from

_DISLIKES = (
    "a U-turn",
    "a turn across traffic",
    "switching the spreader on",
    "leaving a road",
    "sharing a junction",
)


def service_summary(served: ServedTown) -> Iterator[str]:
    service, credit = served.service, served.scenario.credit
    clock = clock_from(served.scenario.start)
    yield from of_map(served.town)
    credits = [f"credit on every page and export: {credit} (--credit)"] if credit else []
    yield from section("Assumed:", [*credits, *served.town.street_map.assumed])
    yield from section("Call-out:", list(_call_out(served, clock)))
    yield from section("Depots:", list(_places(served)))
    yield from section("Trucks:", list(_trucks(served, clock)))
    yield from section("Priorities:", list(_ranks(served, clock)))
    yield from section("Costs:", list(_costs(served)))
    yield from section(f"Flags that beat {service.source.name}:", list(service.notes))


def _call_out(served: ServedTown, clock: Clock) -> Iterator[str]:
    start, storm = served.service.start, served.service.storm
    when = f"{clock.moment(0)} ({start.tzinfo})" if start else "at no set time (call_out.at)"
    if storm is None:
        yield f"{when}, with no storm: promises count from then"
        return
    yield when
    yield (
        f"a storm heading {storm.heading:g} degrees at {storm.speed:.3g} km/h reaches the first "
        f"street at {clock.moment(storm.arrives)}"
    )


def _places(served: ServedTown) -> Iterator[str]:
    service, nodes = served.service, {node.id: node for node in served.scenario.nodes}
    used = {each.depot for each in served.trucks}

    def where_is(at: str) -> str:
        node = nodes[at]
        return f"node {at}" + ("" if node.lat is None else f" at {node.lat:.5f},{node.lon:.5f}")

    middle = ", the middle of town" * (service.depots[0].at is None)
    for name, at in served.sites.depots.items():
        yield f"{name}: {where_is(at)}{middle}{', with no trucks' * (name not in used)}"
    for name, at in served.sites.stores.items():
        yield f"{name}: {where_is(at)}, a store"
    if service.refill_time is None:
        yield "no refills: each truck has one load"
    else:
        where = "its own" if service.refill_at_own_depot else "any"
        stores = " or a store" * bool(service.stores)
        yield f"a truck refills in {time_text(service.refill_time)}, at {where} depot{stores}"


def _trucks(served: ServedTown, clock: Clock) -> Iterator[str]:
    for kind in served.service.trucks:
        own = [each for each in served.trucks if each.kind is kind]
        counts = ", ".join(f"{each.count or 'as many as needed'} at {each.depot}" for each in own)
        yield f"{kind.name}{': ' * bool(kind.name)}{counts or 'none'}"
        if not own:
            continue
        yield (
            f"  {kind.load / 1000:.4g} t a load; up to {kind.driving_speed:.3g} km/h, and "
            f"{kind.spreading_speed:.3g} km/h when spreading"
        )
        hours = [f"available from {clock.moment(kind.available)}"] * bool(kind.available)
        hours += [f"out for at most {time_text(kind.shift)}"] if kind.shift else []
        hours += [f"back by {clock.moment(kind.back_by)}"] if kind.back_by else []
        if hours:
            yield f"  {'; '.join(hours)}"
        if not served.costs.is_exact(kind):
            yield (
                f"  planned as taking {served.costs.slowness(kind):g} times as long as the "
                "commonest kind, both driving and spreading"
            )
        if barred := [s for s in served.scenario.streets if own[0].id in s.barred]:
            km = sum(street.length or 0 for street in barred) / 1000
            yield f"  too large for {len(barred):,} of the streets, {km:,.1f} km"


def _ranks(served: ServedTown, clock: Clock) -> Iterator[str]:
    service, ranked = served.service, timing.by_priority(served.scenario.streets)
    for rank in service.ranks:
        if not (streets := ranked.get(rank.name)):
            if rank.streets or not service.treats_others:
                yield f"{rank.name}: {'no streets' if rank.streets else 'not treated'}"
            continue
        work, km = workload(streets), sum(street.length or 0 for street in streets) / 1000
        yield f"{rank.name}: {km:,.1f} km, {_promise(rank.promise, clock, served)}"
        yield (
            f"  {_spreading(rank.spreading)}: {work.passes:,} passes, {work.metres / 1000:,.1f} km "
            f"and {work.kg / 1000:,.1f} t{' a round' * (rank.promise.rounds > 1)}"
        )


def _promise(promise: Promise, clock: Clock, served: ServedTown) -> str:
    parts, stormy = [], served.service.storm is not None
    if promise.within is not None:
        within = f"within {time_text(promise.within)} of {'the storm' if stormy else 'call-out'}"
        parts.append(within if promise.within or not stormy else "before the storm")
    if promise.by is not None:
        parts.append(f"by {clock.moment(promise.by)}")
    if promise.ahead is not None:
        idle = " (no effect without a storm)" * (not stormy)
        parts.append(f"at most {time_text(promise.ahead)} ahead{idle}")
    if promise.rounds > 1:
        parts.append(f"{promise.rounds} rounds, one every {time_text(promise.every)}")
    return ", ".join(parts) or "with no promise"


def _spreading(spreading: Spreading) -> str:
    width = f"{spreading.width:.3g} m a pass" if spreading.width else "the street's width"
    parts = [f"{spreading.rate:.3g} g/m2 over {width}"] + ["each side"] * spreading.each_side
    if lanes := spreading.lanes_per_pass:
        parts.append(f"{lanes} lane{'s' * (lanes > 1)} a pass")
    return ", ".join(parts)


def _costs(served: ServedTown) -> Iterator[str]:
    service = served.service
    if prices := service.prices:
        unit = f"in {prices.currency}" if prices.currency else "prices"
        own = [
            (k.name or unit, k.prices) for k in service.trucks if k.prices and k.prices != prices
        ]
        for name, each in ((unit, prices), *own):
            yield (
                f"{name}: {each.km:,.6g} a km, {each.hour:,.10g} an hour, {each.call_out:,.10g} a "
                f"call-out, {each.tonne:,.10g} a tonne"
            )
    if not served.costs.in_money:
        yield f"driving has no price, so costs are in seconds, with {time_text(FIXED_COST)} a truck"
    for what, dislike in zip(_DISLIKES, service.dislikes, strict=True):
        if dislike and any(dislike):
            yield f"{what} counts as {_worth(dislike)} of driving"


def _worth(dislike: Dislike) -> str:
    return time_text(dislike.seconds) if dislike.seconds else f"{dislike.metres:,.0f} m"
