"""The [[trucks]] and [prices] of a service file."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from stormroute.formats import limits
from stormroute.formats.error_text import shown
from stormroute.formats.units import LENGTH, MILE, SPEED, TIME, WEIGHT
from stormroute.maps import gritting
from stormroute.maps.lines import clean_text
from stormroute.maps.rules.speeds import TOP_SPEED
from stormroute.maps.rules.truck import Truck
from stormroute.maps.service.clock import CallOut
from stormroute.maps.service.model import TruckKind
from stormroute.maps.service.table import Table
from stormroute.scenario import Prices

_KEYS = (
    *("name", "count", "depot", "load", "driving_speed", "spreading_speed"),
    *("available_from", "shift", "back_by", "height", "width", "weight", "prices"),
)
_OWN_PRICES = ("per_km", "per_mile", "per_hour", "per_call_out")
_DEAREST = 1e9


def read_prices(file: Table) -> Prices | None:
    if file.get("prices") is None:
        return None
    table = file.table("prices", ("currency", *_OWN_PRICES, "per_tonne"))
    tonne = table.number("per_tonne", _DEAREST) or 0.0
    return _prices(table, Prices(table.text("currency") or "", tonne=tonne))


def _prices(table: Table, usual: Prices) -> Prices:
    table.only_one("per_km", "per_mile")
    km, mile, hour, call_out = (table.number(key, _DEAREST) for key in _OWN_PRICES)
    given = {"km": km if mile is None else mile * 1000 / MILE, "hour": hour, "call_out": call_out}
    return replace(usual, **{key: price for key, price in given.items() if price is not None})


def read_trucks(file: Table, clock: CallOut, prices: Prices | None) -> tuple[TruckKind, ...]:
    tables = file.tables("trucks", _KEYS) or [Table({}, _KEYS, file.source, "trucks")]
    kinds: dict[str, TruckKind] = {}
    for table in tables:
        if (name := table.text("name")) is None and len(tables) > 1:
            table.must_be("name", 'a word for this kind of truck, such as "large"')
        if name in kinds:
            table.must_be("name", "one that no other kind of truck has")
        kinds[name or ""] = _kind(table, name or "", clock, prices)
    return tuple(kinds.values())


def _kind(table: Table, name: str, clock: CallOut, prices: Prices | None) -> TruckKind:
    if table.get("prices") is not None:
        if prices is None:
            table.refuse(f"{table.name('prices')} needs [prices] too, for the currency. Add it.")
        prices = _prices(table.table("prices", _OWN_PRICES), prices)
    available, back_by = clock.time(table, "available_from") or 0.0, clock.time(table, "back_by")
    if back_by is not None and back_by <= available:
        table.must_be(
            "back_by",
            "after the trucks are available",
            " A time of the clock is the first such from call-out on.",
        )
    count, at_each = _count(table)
    driving = table.quantity("driving_speed", SPEED, "1 km/h", "130 km/h") or TOP_SPEED
    spreading = table.quantity("spreading_speed", SPEED, "1 km/h", "130 km/h")
    if spreading and spreading > driving:
        table.must_be("spreading_speed", f"at most the driving speed, {driving:.3g} km/h")
    return TruckKind(
        key=table.path,
        name=name,
        count=count,
        at_each=at_each,
        depots=table.texts("depot"),
        load=table.quantity("load", WEIGHT, "10 kg", "100 t") or gritting.CAPACITY,
        driving_speed=driving,
        spreading_speed=spreading or min(gritting.GRITTING_SPEED, driving),
        available=available,
        shift=table.quantity("shift", TIME, "1 min", "168 h"),
        back_by=back_by,
        size=_size(table),
        prices=prices,
    )


def _size(table: Table) -> Truck:
    usual, kg = Truck(), table.quantity("weight", WEIGHT, "100 kg", "100 t")
    return Truck(
        height=round(table.quantity("height", LENGTH, "1 m", "6 m") or usual.height, 3),
        width=round(table.quantity("width", LENGTH, "0.5 m", "6 m") or usual.width, 3),
        weight=kg and round(kg / 1000, 3),
    )


def _count(table: Table) -> tuple[int | Mapping[str, int] | None, bool]:
    value, most = table.get("count"), limits.VEHICLES.most
    if isinstance(value, dict):
        table.only_one("count", "depot")
        for depot, count in value.items():
            if type(count) is not int or not 0 <= count <= most:
                table.refuse(
                    f"{table.name('count')} has {shown(count)} at {shown(depot)}, but must have "
                    f"a whole number from 0 to {most:,}."
                )
        if not any(value.values()):
            table.refuse(f"{table.name('count')} has no truck at any depot. Give one at least.")
        return {clean_text(depot): count for depot, count in value.items()}, False
    if not isinstance(value, str):
        return table.count("count", 1, most), False
    if not (found := re.fullmatch(r"([1-9]\d{0,3}) at each(?: depot)?", value.strip().lower())):
        table.must_be("count", 'such as 4, "2 at each" or { North = 2, South = 3 }')
    return int(found[1]), True
