"""The page that reports one run, or compares several."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import asdict

from stormroute.formats.error_text import encodable
from stormroute.outputs.replay.clock import Clock, clock_from
from stormroute.outputs.replay.model import Replay, Road, Scene, Town
from stormroute.outputs.replay.quantities import STORM, WEATHER
from stormroute.outputs.report import comparison
from stormroute.outputs.report.contrast import contrast
from stormroute.outputs.report.overview import overviews
from stormroute.outputs.report.page import render


def labels(folders: Sequence[Path]) -> list[str]:
    """A name for each run: as much of the end of its path as tells it from the others."""
    paths = [folder.resolve().parts for folder in folders]
    depth = 1
    while len({parts[-depth:] for parts in paths}) < len(set(paths)):
        depth += 1
    seen: Counter[str] = Counter()
    names = []
    for parts in paths:
        name = encodable(str(Path(*parts[-depth:])))
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def runs_page(runs: dict[str, Replay], clock: Clock | None = None) -> str:
    """The page. With no `clock`, each run keeps to its scenario's."""
    clocks = [clock or clock_from(replay.start) for replay in runs.values()]
    zeros = {each.since_midnight for each in clocks}
    towns = list(dict.fromkeys(replay.town for replay in runs.values()))
    several, replays = len(runs) > 1, list(runs.values())
    firsts = overviews(replays)
    data = {
        # The comparison's. Runs that start at different times are compared from their starts.
        "clock": zeros.pop() if len(zeros) == 1 else 0,
        "date": _date(clocks[0]) if len(set(clocks)) == 1 else None,
        "towns": [town.roads for town in towns],
        "runs": [
            {
                "town": towns.index(replay.town),
                "unit": replay.seconds_per_unit,
                "clock": own.since_midnight,
                "date": _date(own),
                "scenes": [_packed(scene) for scene in replay.scenes],
                "charts": replay.charts,
            }
            for replay, own in zip(runs.values(), clocks, strict=True)
        ],
        "comparison": comparison.charts(runs) if several else [],
    }
    return render(
        "runs.html",
        title=", ".join(dict.fromkeys(replay.name for replay in runs.values())),
        data=data,
        runs=runs,
        overviews=firsts,
        contrast=contrast(replays, firsts, clocks) if several else {},
        table=comparison.table(runs) if several else None,
        breakdowns=comparison.breakdowns(runs) if several else {},
        clocks=clocks,
        storms_differ=STORM in comparison.differences(runs),
        weather_differs=WEATHER in comparison.differences(runs),
        maps_differ=len({_streets(town) for town in towns}) > 1,
    )


def _date(clock: Clock) -> str | None:
    return clock.zero.date().isoformat() if clock.dated else None


def _streets(town: Town) -> tuple[Road, ...]:
    """Without the places where trucks stay, which differ from run to run."""
    return tuple(road for road in town.roads if len(road.points) > 1)


def _packed(scene: Scene) -> dict[str, object]:
    """A scene for the page. Steps are most of it, so they go as lists, without their details."""
    trucks = []
    for truck in scene.trucks:
        steps = [(s.road, s.backwards, s.start, s.end, s.action, s.working) for s in truck.steps]
        trucks.append(asdict(truck) | {"steps": steps})
    return asdict(scene) | {"trucks": trucks}
