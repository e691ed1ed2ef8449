"""The table of processes that `inspect` prints."""

import json
import os
import sys
from collections.abc import Sequence
from itertools import count

from metronome.amqp.observer import Directory, Observer, ProcessStatus
from stormroute.cli.streams import as_printed
from stormroute.cli.terminal import plain

_HEADINGS = ("RUN", "AGENT", "ROLE", "HOST", "PID", "TIME", "STATE")
_EVERYONE = [("presence", None)]
# Each process speaks once a beat. The second beat is for those on a busy machine.
_BEATS_TO_HEAR_ALL = 2
_CLEAR_SCREEN = "\x1b[H\x1b[J"


def once(observer: Observer, as_json: bool) -> None:
    directory, beats = Directory(), count()

    def beat() -> None:
        if next(beats) == _BEATS_TO_HEAR_ALL:
            observer.stop()

    observer.listen(_EVERYONE, directory.receive, beat)
    print(_text(observer, directory.statuses(), as_json))


def live(observer: Observer, as_json: bool) -> None:
    directory, beats = Directory(), count()
    # Windows' old console would print the codes, which Windows Terminal obeys.
    obeys = sys.platform != "win32" or "WT_SESSION" in os.environ
    redraw = sys.stdout.isatty() and obeys and not as_json

    def beat() -> None:
        if next(beats) >= _BEATS_TO_HEAR_ALL:
            text = _text(observer, directory.statuses(), as_json)
            print(_CLEAR_SCREEN * redraw + text, end="\n" if as_json else "\n\n", flush=True)

    observer.listen(_EVERYONE, directory.receive, beat)


def _text(observer: Observer, statuses: Sequence[ProcessStatus], as_json: bool) -> str:
    if as_json:
        return json.dumps([status._asdict() for status in statuses])
    if not statuses:
        called = "" if observer.run is None else f" called {observer.run!r}"
        return plain(f"No run{called} is on {observer.broker}.")
    return table(statuses)


def table(statuses: Sequence[ProcessStatus]) -> str:
    rows: list[Sequence[str]] = [_HEADINGS]
    for s in statuses:
        state = f"waiting for {', '.join(s.waiting_for)}" if s.waiting_for else s.state
        cells = (s.run, s.id, s.role, s.host, str(s.pid), f"{s.time:,.1f}", state)
        rows.append([as_printed(plain(cell)) for cell in cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
