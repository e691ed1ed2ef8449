"""What the colours and signs of a route map mean, with each truck's figures."""

from collections import Counter
from typing import NamedTuple

from stormroute.outputs.replay.answers import TruckWork, priced
from stormroute.outputs.replay.model import Replay, Scene
from stormroute.outputs.replay.quantities import Facts
from stormroute.outputs.report.route_map import dot_colour, last_state, letters

_MOST_COLUMNS = 4  # Of a truck's story, for a run with no real units.
_MOST_NAMED = 6  # Streets that were missed.


class Legend(NamedTuple):
    headings: list[str]
    trucks: list[tuple[str, list[str]]]
    """Each one's name and its cells, in the order of the scene's trucks."""
    letters: str
    """What stands for each on the map, if not its name."""
    dots: list[tuple[str, str]]
    """The colour of each kind of dot, and what it marks."""
    missed: str
    """The streets that were missed, in words, if any were."""
    wasted: str
    """Likewise, those that were treated though the weather did not call for them."""


def legend(replay: Replay, scene: Scene) -> Legend:
    if replay.answers:
        works = {each.vehicle: _figures(each) for each in replay.answers.trucks}
        rows = [works.get(truck.name, {}) for truck in scene.trucks]
    else:
        rows = [truck.story.facts for truck in scene.trucks]
    headings = list(dict.fromkeys(label for row in rows for label in row))
    if not replay.answers:
        headings = headings[-_MOST_COLUMNS:]
    cells = ([row.get(label, "-") for label in headings] for row in rows)
    states = Counter(last_state(scene, each) for each in scene.markers if each.shape == "dot")
    return Legend(
        headings,
        [(truck.name, own) for truck, own in zip(scene.trucks, cells, strict=True)],
        letters(scene),
        [(dot_colour(state), f"{state.label}: {n:,}") for state, n in states.items() if state],
        _missed(replay, scene),
        _wasted(replay, scene),
    )


def _figures(work: TruckWork) -> Facts:
    amounts = {
        "Treated km": work.treated_km,
        "Driven km": work.driven_km,
        "Hours": work.hours,
        "Salt t": work.tonnes,
    }
    found = {label: f"{amount:,.1f}" for label, amount in amounts.items() if amount is not None}
    if work.money:
        found["Money"] = priced(work.money.total, work.money.currency)
    return found | {"Home": work.home_at}


def _wasted(replay: Replay, scene: Scene) -> str:
    if not (replay.weather and (count := len(scene.wasted))):
        return ""
    streets, noun = f"{count:,} street{'s' * (count > 1)} treated", replay.weather.noun
    if replay.weather.expected:
        return f"{streets}, though the {noun} is unlikely there"
    return f"{streets} for nothing: the {noun} never came there"


def _missed(replay: Replay, scene: Scene) -> str:
    if not (count := len(scene.missed)):
        return ""
    roads = (replay.town.roads[road] for road in scene.missed)
    names = Counter(road.name or f"street {road.id}" for road in roads)
    listed = ", ".join(name for name, _ in names.most_common(_MOST_NAMED))
    more = " and others" * (len(names) > _MOST_NAMED)
    return f"{count:,} street{'s' * (count > 1)} missed or left unfinished: {listed}{more}"
