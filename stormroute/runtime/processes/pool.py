"""Worker processes on this machine, for jobs that do not depend on each other.

The standard pools either hang or lose every job in flight when one process dies. Here each worker
has one job at a time, so a death costs that job alone.
"""

import multiprocessing
import os
import signal
import sys
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any, Generic, Self, TypeVar

from stormroute.errors import InputError, RunError
from stormroute.runtime.processes.system import allow_many_pipes

Key = TypeVar("Key", bound=Hashable)
Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

_TRIES = 3  # Of a job whose worker dies.
_MOST_WORKERS = 512
# Windows waits on no more than 63 things at once.
_MOST_AT_ONCE = 60 if sys.platform == "win32" else _MOST_WORKERS


def check_workers(count: int | None) -> None:
    if count is not None and not 1 <= count <= _MOST_WORKERS:
        raise InputError(f"--workers is {count}, but must be from 1 to {_MOST_WORKERS}.")


def cores() -> int:
    """How many this process may use."""
    own = getattr(os, "sched_getaffinity", None)
    return len(own(0)) if own else os.cpu_count() or 1


class Pool(Generic[Job, Outcome]):
    """Up to so many `workers`, started as needed and killed on leaving the `with` block.

    Each calls `perform`, a function of a module. `died` is the outcome of a job that kills them.
    """

    def __init__(self, perform: Callable[[Job], Outcome], workers: int, died: Outcome) -> None:
        self._perform, self._workers, self._died = perform, min(workers, _MOST_AT_ONCE), died
        self._processes: dict[Any, BaseProcess] = {}
        allow_many_pipes()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pipe in list(self._processes):
            self._stop_worker(pipe)

    def outcomes(self, jobs: Mapping[Key, Job]) -> Iterator[tuple[Key, Outcome]]:
        """Each job's key and outcome, as they come. Call it from the main thread."""
        waiting, deaths = deque(jobs), Counter[Key]()
        busy: dict[Any, Key] = {}
        while waiting or busy:
            while len(self._processes) < min(self._workers, len(busy) + len(waiting)):
                self._start_worker()
            for pipe in [pipe for pipe in self._processes if pipe not in busy][: len(waiting)]:
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # Its death shows when it is read.
                    pipe.send(jobs[busy[pipe]])
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                key = busy.pop(pipe)
                try:
                    outcome = pipe.recv()
                except (EOFError, OSError):
                    self._stop_worker(pipe)
                    deaths[key] += 1
                    if deaths[key] < _TRIES:
                        waiting.appendleft(key)
                        continue
                    outcome = self._died
                yield key, outcome

    def _start_worker(self) -> None:
        context = multiprocessing.get_context("spawn")
        # The child inherits this, so Ctrl-C is the command's alone even while the child starts.
        usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            ours, theirs = context.Pipe()
            process = context.Process(target=_work, args=(theirs, self._perform))
            process.start()
            self._processes[ours] = process
            theirs.close()
        except OSError as error:
            raise RunError(f"A worker cannot be started: {error.strerror}.") from error
        finally:
            signal.signal(signal.SIGINT, usual)

    def _stop_worker(self, pipe: Connection) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()


def _work(pipe: Connection, perform: Callable[[Any], object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # On Windows, this is not inherited.
    Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(perform(pipe.recv()))


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
