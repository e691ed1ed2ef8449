"""Workers on this machine.

The standard pools either hang or lose every run in flight when one process dies. Here each worker
has one run at a time, so a death costs that run alone.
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
from stormroute.sweep.worker import Outcome, RunSpec, perform

_TRIES = 3  # Of a run whose worker dies.
DIED = Outcome(error="The worker died each time that it was given this run.")


def outcomes(
    specs: Mapping[str, RunSpec], workers: int
) -> Generator[tuple[str, Outcome], None, None]:
    """Each run's key and outcome, as they come. Call it from the main thread."""
    waiting, deaths = deque(specs), Counter[str]()
    processes: dict[Any, BaseProcess] = {}
    busy: dict[Any, str] = {}
    try:
        while waiting or busy:
            while len(processes) < min(workers, len(busy) + len(waiting)):
                _start_worker(processes)
            for pipe in [pipe for pipe in processes if pipe not in busy][: len(waiting)]:
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # Its death shows when it is read.
                    pipe.send(specs[busy[pipe]])
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                key = busy.pop(pipe)
                try:
                    outcome = pipe.recv()
                except (EOFError, OSError):
                    _stop_worker(pipe, processes.pop(pipe))
                    deaths[key] += 1
                    if deaths[key] < _TRIES:
                        waiting.appendleft(key)
                        continue
                    outcome = DIED
                yield key, outcome
    finally:
        for pipe, process in processes.items():
            _stop_worker(pipe, process)


def _start_worker(processes: dict[Any, BaseProcess]) -> None:
    context = multiprocessing.get_context("spawn")
    # The child inherits this, so Ctrl-C is the command's alone even while the child starts.
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        ours, theirs = context.Pipe()
        process = context.Process(target=_work, args=(theirs,))
        process.start()
        processes[ours] = process
        theirs.close()
    except OSError as error:
        raise RunError(f"A worker cannot be started: {error.strerror}.") from error
    finally:
        signal.signal(signal.SIGINT, usual)


def _stop_worker(pipe: Connection, process: BaseProcess) -> None:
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
