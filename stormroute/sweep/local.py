"""Workers on this machine.

The standard pools either hang or lose every run in flight when one process dies. Here each worker
has one trial at a time, so a death costs that trial alone.
"""

import multiprocessing
import os
import signal
from collections import Counter, deque
from collections.abc import Generator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any

from stormroute.errors import RunError
from stormroute.sweep.job import Outcome, Trial, perform

_TRIES = 3
DIED = Outcome(error="The worker died each time that it was given this run.")


def outcomes(
    trials: Mapping[str, Trial], workers: int
) -> Generator[tuple[str, Outcome], None, None]:
    """Each trial's key and outcome, as they come. Call it from the main thread."""
    waiting, deaths = deque(trials), Counter[str]()
    crew: dict[Any, BaseProcess] = {}
    busy: dict[Any, str] = {}
    try:
        while waiting or busy:
            while len(crew) < min(workers, len(busy) + len(waiting)):
                _hire(crew)
            for pipe in [pipe for pipe in crew if pipe not in busy][: len(waiting)]:
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # Its death shows when it is read.
                    pipe.send(trials[busy[pipe]])
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                key = busy.pop(pipe)
                try:
                    outcome = pipe.recv()
                except (EOFError, OSError):
                    _dismiss(pipe, crew.pop(pipe))
                    deaths[key] += 1
                    if deaths[key] < _TRIES:
                        waiting.appendleft(key)
                        continue
                    outcome = DIED
                yield key, outcome
    finally:
        for pipe, process in crew.items():
            _dismiss(pipe, process)


def _hire(crew: dict[Any, BaseProcess]) -> None:
    context = multiprocessing.get_context("spawn")
    # The child inherits this, so Ctrl-C is the command's alone even while the child starts.
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        ours, theirs = context.Pipe()
        process = context.Process(target=_work, args=(theirs,))
        process.start()
        crew[ours] = process
        theirs.close()
    except OSError as error:
        raise RunError(f"A worker cannot be started: {error.strerror}.") from error
    finally:
        signal.signal(signal.SIGINT, usual)


def _dismiss(pipe: Connection, process: BaseProcess) -> None:
    process.kill()
    process.join()
    pipe.close()


def _work(pipe: Connection) -> None:
    Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(perform(pipe.recv()))


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
