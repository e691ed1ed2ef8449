"""A job on a thread of its own, so that signals and heartbeats are served meanwhile."""

from collections.abc import Callable
from threading import Event, Thread

from metronome.agent import Job, Message

_SECONDS_TO_GIVE_UP = 1.0


class Worker:
    """Starts `job` at once, and calls `on_done` from its thread when it has ended."""

    def __init__(self, job: Job, on_done: Callable[[], None] = lambda: None) -> None:
        self._cancelled = Event()
        self._done = Event()
        self._outcome: Message | BaseException
        # A daemon, because a job that is compiling cannot look at its event.
        Thread(target=self._work, args=(job, on_done), name="job", daemon=True).start()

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
            while not self._done.wait(0.1):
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
