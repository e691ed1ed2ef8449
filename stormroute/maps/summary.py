"""What an import kept, assumed and left out: in words, and as a map."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from stormroute.maps import gritting, periodic, tags
from stormroute.maps.choices import Choices
from stormroute.maps.lines import LeftOut, Line
from stormroute.maps.rules import speeds
from stormroute.maps.spreading import Spread
from stormroute.maps.town import Town
from stormroute.scenario import PeriodicScenario

_USUAL_SHARE = 0.85  # Keeping less of the drivable length than this earns some advice.


def summary(town: Town, choices: Choices) -> Iterator[str]:
    yield from of_map(town)
    yield from section("Assumed:", [*_settings(town, choices), *town.street_map.assumed])


def of_map(town: Town) -> Iterator[str]:
    """What was kept and left out, and how the map was read."""
    kept = [line for _, line in town.roads]
    lost = [each.line for each in town.street_map.left_out if each.drivable]
    share = _km(kept) / total if (total := _km([*kept, *lost])) else 1
    treated = [line for street, line in town.roads if street.service is not None]
    one_way = sum(not street.two_way for street, _ in town.roads)
    yield f"Kept {_amount(kept)}: {share:.1%} of the public drivable length. One-way: {one_way:,}."
    if share < _USUAL_SHARE:
        if town.street_map.bridged:
            yield "Lines that only cross were taken as bridges. If they meet, add --join-crossings."
        yield "A truck must be able to reach each street and come back."
        yield "If the map was cut from a larger one, cut it with a wider margin."
    yield f"To treat: {_amount(treated)}."
    for drivable, heading in ((True, "Left out:"), (False, "Not counted as public roads:")):
        reasons = defaultdict(list)
        for each in town.street_map.left_out:
            if each.drivable == drivable:
                reasons[each.reason].append(each.line)
        yield from section(heading, [f"{_amount(reasons[why])}: {why}" for why in sorted(reasons)])
    yield from section("Columns:", town.street_map.columns)
    yield from section("Turns:", list(_turns(town)))


def left_out_geojson(town: Town) -> str:
    features = ",\n".join(_feature(each, town) for each in town.street_map.left_out)
    credit = json.dumps(town.scenario.credit, ensure_ascii=False)
    return f'{{"type": "FeatureCollection", "credit": {credit}, "features": [\n{features}\n]}}\n'


def _feature(left_out: LeftOut, town: Town) -> str:
    line, reason, drivable = left_out
    points = list(map(town.plane.lon_lat, line.points)) if town.plane else line.points
    geometry: object = {"type": "LineString", "coordinates": points}
    if len(points) < 2:
        geometry = {"type": "Point", "coordinates": points[0]} if points else None
    properties = {
        "id": line.id,
        "name": line.facts.name,
        "road_class": tags.road_class(line.tags),
        "reason": reason,
        "drivable": drivable,
        "metres": round(line.length, 1),
    }
    feature = {"type": "Feature", "properties": properties, "geometry": geometry}
    return json.dumps(feature, ensure_ascii=False)


def _turns(town: Town) -> Iterator[str]:
    turns, unusable = town.scenario.forbidden_turns, town.street_map.unusable
    u_turns = sum(into == out for into, _, out in turns)
    yield f"{len(turns):,} forbidden, of which {u_turns:,} are U-turns"
    if town.restrictions_used or unusable:
        yield f"{town.restrictions_used:,} of the map's restrictions used, {len(unusable):,} not"
    for reason, count in sorted(Counter(unusable).items()):
        yield f"  {count:,} {reason}"


def _settings(town: Town, choices: Choices) -> Iterator[str]:
    scenario = town.scenario
    node = next(node for node in scenario.nodes if node.id == scenario.fleet.depot)
    place = "" if node.lat is None else f" at {node.lat:.5f},{node.lon:.5f}"
    trucks = f"up to {choices.vehicles:,}" if choices.vehicles else "as many as needed"
    load, rate = f"{scenario.fleet.capacity:,.10g}", choices.salt or gritting.SALT
    if scenario.credit:
        yield f"credit on every page and export: {scenario.credit} (--credit)"
    yield f"depot: node {node.id}{place} (--depot)"
    if isinstance(scenario, PeriodicScenario):
        yield f"trucks: {trucks}, holding {load} kg (--vehicles, --capacity)"
        yield from periodic.assumptions(scenario, choices)
        return
    fleet, timing, storm = scenario.fleet, scenario.timing, scenario.storm
    assert storm is not None
    salt = sum(street.service.demand for street in scenario.streets if street.service)
    loads = "loads" if fleet.refill else "one load"
    yield f"trucks: {trucks}, with {loads} of {load} kg (--vehicles, --capacity)"
    if refill := fleet.refill:
        where = ", ".join(["the depot", *(f"node {node}" for node in refill.nodes[1:])])
        yield f"refills: {refill.time / 60:g} minutes, at {where} (--refill, --refill-minutes)"
    treated = [line.facts for street, line in town.roads if street.service]
    width = Spread(choices.spread_width).described(treated)
    yield f"salt: {rate:g} g/m2 over {width}, {salt:,.0f} kg in all (--salt, --spread-width)"
    yield (
        f"speeds: {_speeds(town)}; at most {speeds.TOP_SPEED} km/h, "
        f"and {gritting.GRITTING_SPEED:g} when gritting"
    )
    yield (
        f"storm: heading {storm.heading:g} degrees at {storm.speed * 3.6:.3g} km/h, "
        f"{len(storm.reports)} reports in {storm.reports[-1].time / 3600:.1f} h "
        "(--storm-heading, --storm-speed, --seed)"
    )
    if not choices.storm_speed:
        yield "  its speed suits this fleet. To compare fleets, give each the same --storm-speed"
    yield f"windows: {timing.half_window / 60:g} minutes either side of the front"
    yield (
        f"costs: 1 a second driven, {timing.early:g} a second early, {timing.late:g} a second late "
        f"(--priority), {fleet.fixed_cost:,g} a truck"
    )


def _speeds(town: Town) -> str:
    def origin(line: Line) -> str:
        if speeds.speed_limit(line.tags):
            return "by their limit"
        return "by road class" if speeds.class_speed(line.tags) else f"at {speeds.USUAL_SPEED} km/h"

    counts = Counter(origin(line) for _, line in town.roads)
    return ", ".join(f"{count:,} {how}" for how, count in counts.most_common())


def section(heading: str, rows: list[str]) -> list[str]:
    return [heading, *(f"  {row}" for row in rows)] if rows else []


def _km(lines: Iterable[Line]) -> float:
    return sum(line.length for line in lines) / 1000


def _amount(lines: list[Line]) -> str:
    return f"{len(lines):,} street{'s' * (len(lines) != 1)}, {_km(lines):,.1f} km"
