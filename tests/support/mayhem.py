"""Runs of the installed command, into which faults are injected at seeded simulated times."""

import json
import os
import random
import signal
import time
from contextlib import ExitStack, suppress

import msgpack

from metronome import read_journal
from stormroute.runtime.roles import role_of
from tests.support.broker import processes, run_name, wait_until
from tests.support.command import COMMAND, environment, result_of
from tests.support.servers import background

GRITTING = ["metronome", "garage", "decision_center", "weather_station", "vehicle"]
FLOOD = ["metronome", "garage", "decision_center", "call_center", "vehicle"]


def answer(result):
    """All of a result but the one figure that reads the wall clock."""
    return {key: value for key, value in result.items() if key != "solve_seconds"}


class Clock:
    """The simulated time that a growing journal has reached."""

    def __init__(self, path):
        self.path, self.now, self._read, self._records = path, -1.0, 0, msgpack.Unpacker()

    def __call__(self):
        with suppress(FileNotFoundError), self.path.open("rb") as file:
            file.seek(self._read)
            self._records.feed(file.read())
            self._read = file.tell()
        for _, record in self._records:
            if isinstance(record, list):
                self.now = record[0]
        return self.now


class Mayhem(ExitStack):
    """A fault is a role to kill, or a function of this object that is true once it has struck."""

    def __init__(self, folder, scenario, flags, bus, seed=0, **variables):
        super().__init__()
        self.folder, self.name, self.draw = folder, run_name(), random.Random(seed)
        self._variables = environment(STORMROUTE_BUS=bus, **variables)
        self._arguments = [scenario, *flags]
        self.expected = answer(result_of("run", *self._arguments, "--out", folder / "calm"))
        rounds = read_journal(folder / "calm/journal.msgpack").rounds
        self._instants = sorted({each.time for each in rounds})
        self._unit = json.loads(scenario.read_text()).get("seconds_per_unit", 1)

    def suffer(self, faults, seconds):
        """The answer of a run, paced to last about `seconds`, that meets every fault in turn."""
        early = self._instants[: len(self._instants) * 2 // 3]
        marks = sorted(self.draw.sample(early, len(faults)))
        self._pace = early[-1] * self._unit / seconds
        self._launch(*self._arguments)
        clock, struck = Clock(self.folder / "rough/journal.msgpack"), -1.0
        for mark, fault in zip(marks, faults, strict=True):
            while not (clock() >= mark and clock.now > struck and self._strike(fault)):
                assert self.launcher.poll() is None, f"ended before {fault}: {self.launcher.err()}"
                time.sleep(0.01)
            struck = clock()
        assert self.launcher.wait(300) == 0, self.launcher.err()
        assert processes(self.name) == {}
        return answer(json.loads(self.launcher.out()))

    def _launch(self, *arguments):
        command = [COMMAND, "run", *arguments, "--name", self.name, "--pace", self._pace, "--json"]
        command += ["--out", self.folder / "rough"]
        process = background(command, self.folder / "launcher", env=self._variables)
        self.launcher = self.enter_context(process)

    def _strike(self, fault):
        return fault(self) if callable(fault) else self.signal(fault, signal.SIGKILL)

    def signal(self, role, number):
        """The pid of the process that got the signal, or None while none plays that role."""
        alive = sorted(processes(self.name).items())
        cast = [pid for agent, pid in alive if role == _role(agent)]
        with suppress(IndexError, ProcessLookupError):
            os.kill(pid := self.draw.choice(cast), number)
            return pid
        return None

    def kill_everything(self):
        for pid in (self.launcher.pid, *processes(self.name).values()):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        wait_until(lambda: not processes(self.name))
        self._launch("--resume")
        return True


def _role(agent):
    return agent if agent in ("metronome", "garage") else role_of(agent)
