"""The table of processes that `inspect` prints."""

import json
import sys
from collections.abc import Sequence
from itertools import count

from metronome.amqp.onlooker import Onlooker, Roll, Sighting
from stormroute.cli.terminal import plain

_HEADINGS = ("RUN", "AGENT", "ROLE", "HOST", "PID", "TIME", "STATE")
_EVERYONE = [("presence", None)]
# Each process speaks once a beat. The second beat is for those on a busy machine.
_BEATS_TO_HEAR_ALL = 2
_CLEAR_SCREEN = "\x1b[H\x1b[J"


def once(onlooker: Onlooker, as_json: bool) -> None:
    roll, beats = Roll(), count()

    def beat() -> None:
        if next(beats) == _BEATS_TO_HEAR_ALL:
            onlooker.stop()

    onlooker.look(_EVERYONE, roll.hear, beat)
    print(_text(onlooker, roll.call(), as_json))


def live(onlooker: Onlooker, as_json: bool) -> None:
    roll, beats = Roll(), count()
    redraw = sys.stdout.isatty() and not as_json

    def beat() -> None:
        if next(beats) >= _BEATS_TO_HEAR_ALL:
            text = _text(onlooker, roll.call(), as_json)
            print(_CLEAR_SCREEN * redraw + text, end="\n" if as_json else "\n\n", flush=True)

    onlooker.look(_EVERYONE, roll.hear, beat)


def _text(onlooker: Onlooker, sightings: Sequence[Sighting], as_json: bool) -> str:
    if as_json:
        return json.dumps([sighting._asdict() for sighting in sightings])
    if not sightings:
        called = "" if onlooker.run is None else f" called {onlooker.run!r}"
        return plain(f"No run{called} is on {onlooker.broker}.")
    return table(sightings)


def table(sightings: Sequence[Sighting]) -> str:
    rows: list[Sequence[str]] = [_HEADINGS]
    for s in sightings:
        state = f"waiting for {', '.join(s.waiting_for)}" if s.waiting_for else s.state
        cells = (s.run, s.id, s.role, s.host, str(s.pid), f"{s.time:,.1f}", state)
        rows.append([plain(cell) for cell in cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
