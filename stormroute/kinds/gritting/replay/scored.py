"""A service's own routes, as `score` keeps them: under their names, and with their faults."""

from msgspec import Struct
from msgspec.structs import replace

from stormroute.kinds.gritting.faults import Fault, by_heading
from stormroute.outputs.replay.model import Replay, Table
from stormroute.outputs.replay.stored import StoredRun

_CAPTION = "The figures count the routes as they are, faults and all. result.json lists every one."


class Scored(Struct, frozen=True):
    """The keys that only `score` writes in `result.json`."""

    route_names: dict[str, str] = {}
    faults: tuple[Fault, ...] | None = None


def as_scored(replay: Replay, run: StoredRun) -> Replay:
    """The replay, which is unchanged unless the run is from `score`."""
    scored = run.result(Scored)
    if scored.faults is None:
        return replay
    names, (scene,), answers = scored.route_names, replay.scenes, replay.answers
    trucks = tuple(replace(each, name=names.get(each.name, each.name)) for each in scene.trucks)
    if answers:
        work = (replace(w, vehicle=names.get(w.vehicle, w.vehicle)) for w in answers.trucks)
        answers = replace(answers, trucks=tuple(work))
    rows = tuple(
        (heading, {"Count": f"{len(messages):,}", "The first": messages[0]})
        for heading, messages in by_heading(scored.faults)
    )
    count = len(scored.faults)
    found = f"{count:,} fault{'s' * (count != 1)}" if count else "no faults"
    return replace(
        replay,
        about=f"Today's routes, as given to score, which found {found}.",
        scenes=(replace(scene, trucks=trucks),),
        answers=answers,
        tables=(*replay.tables, *([Table("Faults", _CAPTION, rows)] if rows else [])),
    )
