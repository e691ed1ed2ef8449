"""A job on a thread of its own, so that signals and heartbeats are served meanwhile."""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread
from typing import NoReturn

from metronome.agent import Job, Message

_SECONDS_TO_GIVE_UP = 0.3  # How long a cancelled job is waited for.
_POLL_SECONDS = 0.1  # The longest that Ctrl-C can go unnoticed while a job runs.
_THREAD_NAME = "job"


def exit_process(status: int) -> NoReturn:
    """End the process. An ordinary exit would wait for a cancelled job that is compiling."""
    if any(thread.name == _THREAD_NAME for thread in threading.enumerate()):
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status)
    sys.exit(status)


class Worker:
    """Starts `job` at once, and calls `on_done` from its thread when it has ended."""

    def __init__(self, job: Job, on_done: Callable[[], None] = lambda: None) -> None:
        self._cancelled = Event()
        self._done = Event()
        self._outcome: Message | BaseException
        # A daemon, because a job that is compiling cannot look at its event.
        Thread(target=self._work, args=(job, on_done), name=_THREAD_NAME, daemon=True).start()

    def _work(self, job: Job, on_done: Callable[[], None]) -> None:
        try:
            self._outcome = job(self._cancelled)
        except BaseException as error:
            self._outcome = error
        self._done.set()
        if not self._cancelled.is_set():
            on_done()

    def result(self) -> Message:
        """Wait for the job's message, or raise what it raised. Ctrl-C cancels the job."""
        try:
            # In slices, since a signal may be delivered to the job's thread and not end the wait.
            while not self._done.wait(_POLL_SECONDS):
                pass
        except BaseException:
            self.cancel()
            raise
        if isinstance(self._outcome, BaseException):
            raise self._outcome
        return self._outcome

    def cancel(self) -> None:
        self._cancelled.set()
        self._done.wait(_SECONDS_TO_GIVE_UP)
