"""One agent's messages, as `inspect --follow` prints them."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import msgspec

from metronome import METRONOME
from metronome.amqp.frames import Failure, Frame, Presence, Reply, WakeUp
from metronome.amqp.observer import Observer, Topic
from stormroute.cli.terminal import complain, plain
from stormroute.errors import InputError
from stormroute.runtime.roles import SINGLE_AGENTS, role_of

_MOST_ITEMS = 2  # Of a list, in a printed line.
_MOST_FIELDS = 12  # A larger table is only counted.


def follow(observer: Observer, agent: str, as_json: bool) -> None:
    """Print until Ctrl-C or, if the observer has one run, until that run ends."""
    transcript, begun = Transcript(), False

    def hear(run: str, frame: Frame) -> None:
        for entry in transcript.entries(run, frame):
            print(json.dumps(entry) if as_json else plain(line(entry)), flush=True)
        if isinstance(frame, Presence) and frame.state == "finished" and observer.run is not None:
            observer.stop()

    def beat() -> None:
        nonlocal begun
        if not begun:
            begun = True
            complain(f"Following {agent} on {observer.broker}.")

    observer.listen([*_topics(agent), ("presence", METRONOME)], hear, beat)


def _topics(agent: str) -> list[Topic]:
    if agent == METRONOME:
        return [("wake", None), ("reply", None)]
    try:
        role_of(agent)
    except ValueError:
        known = ", ".join([METRONOME, *SINGLE_AGENTS])
        raise InputError(
            f"--follow is {agent!r}, but must be {known} or a vehicle, such as v1 or big-1."
        ) from None
    return [("wake", agent), ("reply", agent)]


class Transcript:
    """Turns frames into entries, once each: the bus repeats frames, and replays past ones."""

    def __init__(self) -> None:
        self._last: dict[tuple[str, str, str, type], int] = {}
        self._times: dict[str, float] = {}

    def entries(self, run: str, frame: Frame) -> Iterator[dict[str, Any]]:
        if isinstance(frame, WakeUp) and frame.replay:
            return
        if isinstance(frame, Presence):
            self._times.setdefault(run, frame.time)
            return
        if isinstance(frame, WakeUp | Reply):
            key = (run, frame.session, frame.agent, type(frame))
            if frame.number <= self._last.get(key, -1):
                return
            self._last[key] = frame.number
        if isinstance(frame, WakeUp):
            self._times[run] = frame.time
        head = {"run": run, "time": self._times.get(run, 0.0), "agent": frame.agent}
        if isinstance(frame, Failure):
            error = {"type": frame.kind, "reason": frame.reason}
            yield head | {"action": "fails", "to": METRONOME, "message": error}
            return
        got = isinstance(frame, WakeUp)
        for parcel in frame.inbox if isinstance(frame, WakeUp) else frame.answer.sent:
            message = {"type": "unreadable"}
            # Decoded without its class, so that the runs of another version can be followed.
            with suppress(msgspec.DecodeError, RecursionError, TypeError):
                fields = msgspec.msgpack.decode(parcel.body, type=dict[str, Any])
                message = msgspec.to_builtins(fields, str_keys=True)
            yield head | {"action": "gets" if got else "sends", "to": parcel.to, "message": message}


def line(entry: dict[str, Any]) -> str:
    fields = dict(entry["message"])
    what = f"{entry['agent']} {entry['action']} {fields.pop('type', 'a message')}"
    if entry["action"] == "sends":
        what += f" to {entry['to']}"
    details = f": {_fields(fields)}" if fields else ""
    return f"{entry['run']} {entry['time']:>10,.2f}  {what}{details}"


def _fields(fields: dict[str, Any]) -> str:
    return " ".join(f"{key}={_short(value)}" for key, value in fields.items() if key != "type")


def _short(value: Any) -> str:
    if isinstance(value, dict):
        return f"({_fields(value)})" if len(value) <= _MOST_FIELDS else f"({len(value)} entries)"
    if isinstance(value, list):
        more = [f"and {len(value) - _MOST_ITEMS} more"] if len(value) > _MOST_ITEMS else []
        return f"[{', '.join([*map(_short, value[:_MOST_ITEMS]), *more])}]"
    return f"{value:g}" if isinstance(value, float) else str(value)
