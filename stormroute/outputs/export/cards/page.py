"""The cards as one HTML file, which needs no script and no network."""

from typing import NamedTuple

from markupsafe import Markup

from stormroute.outputs.export import cards as package
from stormroute.outputs.export.cards.maps import CardMaps
from stormroute.outputs.export.cards.sheets import Row, sheets
from stormroute.outputs.export.directions.lines import Line, directions, start_of
from stormroute.outputs.export.directions.orders import spoken
from stormroute.outputs.export.trips import Export, Trip
from stormroute.outputs.markup import templates
from stormroute.outputs.replay.answers import work_figures
from stormroute.outputs.replay.quantities import Facts, distance, duration


class _Sheet(NamedTuple):
    rows: list[Row]
    map: Markup


class _Card(NamedTuple):
    trip: Trip
    figures: Facts
    sheets: list[_Sheet]
    whole: Markup | None
    """The map of a route that takes several sheets."""


def cards(export: Export) -> bytes:
    environment = templates(package.__name__)
    maps = CardMaps(export)
    page = environment.get_template("cards.html").render(
        name=export.replay.name,
        cards=[_card(export, trip, maps) for trip in export.trips if trip.truck.steps],
        tool=export.tool,
        schematic=export.ground.town.schematic,
        hour=export.hour,
        spoken=spoken,
    )
    return page.encode(errors="replace")


def _card(export: Export, trip: Trip, maps: CardMaps) -> _Card:
    lines = directions(export, trip)
    parts = sheets(lines)
    own = [
        _Sheet(rows, maps.sheet(rows, f"Map of lines {rows[0].number} to {rows[-1].number}"))
        for rows in parts
    ]
    whole = maps.whole(parts, "Map of the whole route") if len(parts) > 1 else None
    return _Card(trip, _figures(export, trip, lines), own, whole)


def _figures(export: Export, trip: Trip, lines: list[Line]) -> Facts:
    truck, answers = trip.truck, export.replay.answers
    left, home = (export.seconds(trip, t) for t in (truck.steps[0].start, truck.steps[-1].end))
    figures = {
        "From": start_of(export, trip),
        "Leave": export.clock.moment(left),
        "Finish": export.clock.moment(home),
        "Time out": duration(home - left),
    }
    metres = [line.metres for line in lines if line.steps]
    if work := answers and next((w for w in answers.trucks if w.vehicle == truck.name), None):
        known = work_figures(work)
        figures |= {key: known[key] for key in ("Treated", "Driven in all", "Salt") if key in known}
    elif metres and None not in metres:
        figures["Driven in all"] = distance(sum(filter(None, metres)))
    for key in ("Salt", "Load"):
        if key in truck.story.facts:
            figures.setdefault(key, truck.story.facts[key])
    if refills := [export.hour(trip, line.start) for line in lines if line.stop == "refill"]:
        figures["Refill at"] = ", ".join(refills)
    return figures
