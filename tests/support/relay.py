"""A small cast of agents for testing the buses. Its functions mirror `stormroute.roles`."""

import os
import time
from pathlib import Path

from metronome import Closing, Message, Step


class Order(Message, frozen=True):
    """Count down from `laps`, one lap each `every`, and tell the decision centre of each."""

    agent: str
    laps: int
    every: float = 1.0
    padding: bytes = b""

    @property
    def to(self):
        return self.agent


class Lap(Message, frozen=True):
    sender: str
    left: int

    @property
    def to(self):
        return "decision_center"


class Think(Lap, frozen=True):
    """Start a job, which touches the file `flag` if there is one, and takes `seconds`."""

    seconds: float = 0.0
    flag: str = ""


class Fail(Lap, frozen=True):
    how: str = "step"


class Log(Message, frozen=True):
    lines: tuple[tuple[float, str, int], ...]


class Runner:
    def __init__(self, name):
        self.name = name

    def step(self, now, inbox):
        for order in inbox:
            self.left, self.every = order.laps, order.every
        self.left -= 1
        return Step([Lap(self.name, self.left)], now + self.every if self.left else None)


class Counter:
    def __init__(self):
        self.lines = []

    def step(self, now, inbox):
        for message in inbox:
            match message:
                case Closing():
                    return Step([Log(tuple(self.lines))])
                case Think():
                    return Step(job=lambda cancelled, order=message: think(order, cancelled))
                case Fail(how="job"):
                    return Step(job=lambda cancelled: 1 / 0)
                case Fail(how="past"):
                    return Step(wake_at=now - 1)
                case Fail(how="address"):
                    return Step([Order("nobody", 1)])
                case Fail(how="exit"):
                    os._exit(3)
                case Fail():
                    raise LookupError("no such street")
            self.lines.append((now, message.sender, message.left))
        return Step()


def think(order, cancelled):
    if order.flag:
        Path(order.flag).write_text("started")
    if cancelled.wait(order.seconds) and order.flag:
        Path(order.flag).write_text("cancelled")
    # The clock makes each run of the job differ, so that a test can tell a replay from a rerun.
    return Lap("job", time.monotonic_ns())


def create(agent_id):
    return Counter() if role_of(agent_id) == "decision_center" else Runner(agent_id)


def role_of(agent_id):
    if agent_id == "nobody":
        raise ValueError("no agent is called nobody")
    return "vehicle" if agent_id.startswith("v") else agent_id


def load_messages():
    return [Order, Lap, Think, Fail, Log]


CLOSING = ["decision_center"]
RACE = [Order("v2", 3, 2.0), Order("v1", 4, 1.0), Order("weather_station", 2, 2.0)]
