"""A report's first screen: each run's figures, and its maps with their legends."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from stormroute.outputs.drawing.colours import truck_colours
from stormroute.outputs.drawing.frame import Frame
from stormroute.outputs.replay.answers import Money, figures, priced, promise_rows
from stormroute.outputs.replay.model import Point, Replay, Scene
from stormroute.outputs.replay.quantities import Facts
from stormroute.outputs.replay.weather import lead_rows
from stormroute.outputs.report.legend import Legend, legend
from stormroute.outputs.report.route_map import extent, route_map

# In pixels, about as they are shown, so that names are neither tiny nor huge.
_WIDE, _NARROW = (720, 570), (370, 370)


class Sheet(NamedTuple):
    """One scene as a still map."""

    scene: Scene
    colours: list[str]
    wide: Markup | None
    """Only for a run that has the screen to itself."""
    narrow: Markup
    """For a phone, or to stand beside another run's."""
    legend: Legend


class Overview(NamedTuple):
    figures: Facts
    further: Facts
    """The run's other figures, which go with its replay."""
    money: Facts
    """The parts of the money."""
    promises: list[list[str]]
    """A heading and a row for each priority, or nothing."""
    sheets: list[Sheet]
    headlines: Facts
    leads: list[list[str]]
    """Under real weather: a heading, and how long ahead each priority was treated."""


def overviews(replays: Sequence[Replay]) -> list[Overview]:
    """Runs on one map are drawn to one scale."""
    found = []
    for replay in replays:
        alike = (each for each in replays if each.town.roads[:1] == replay.town.roads[:1])
        points = [point for each in alike for point in extent(each.town, each.scenes)]
        sheets = [_sheet(replay, scene, points, len(replays) == 1) for scene in replay.scenes]
        found.append(_overview(replay, sheets))
    return found


def _overview(replay: Replay, sheets: list[Sheet]) -> Overview:
    every = {"Cost": f"{replay.cost:,.2f}"} | replay.figures
    leads = list(lead_rows(replay.weather, replay.seconds_per_unit)) if replay.weather else []
    if not (answers := replay.answers):
        return Overview(every, {}, {}, [], sheets, replay.headlines, leads)
    first = {"Trucks": f"{len(answers.trucks):,}"} | figures(answers)
    if answers.missed:
        first["Passes missed"] = f"{answers.missed:,}"
    told = {*first, *(() if answers.driven_km is None else ["Distance"])}
    return Overview(
        first,
        {label: text for label, text in every.items() if label not in told},
        _priced_parts(answers.money) if answers.money else {},
        list(promise_rows(answers, replay.seconds_per_unit)),
        sheets,
        replay.headlines,
        leads,
    )


def money_parts(money: Money) -> dict[str, float]:
    return {
        "Distance": money.distance,
        "Hours": money.hours,
        "Call-outs": money.call_outs,
        "Salt": money.salt,
    }


def _priced_parts(money: Money) -> Facts:
    return {part: priced(paid, money.currency) for part, paid in money_parts(money).items() if paid}


def _sheet(replay: Replay, scene: Scene, points: Sequence[Point], alone: bool) -> Sheet:
    colours = truck_colours(len(scene.trucks))

    def drawn(width: int, height: int) -> Markup:
        frame = Frame.around(points, width, height, margin=width / 24)
        return route_map(replay.town, scene, colours, frame)

    wide = drawn(*_WIDE) if alone else None
    return Sheet(scene, colours, wide, drawn(*_NARROW), legend(replay, scene))
