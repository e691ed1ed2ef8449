"""Compiling on all cores. numba uses one in a process, so helpers fill the cache on the others.

A helper first runs the warm-up uncompiled, to list the entries that it calls. Whichever process is
free then takes the largest that is left. If a helper fails, this process does its part.
"""

import os
import pickle
import subprocess
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing import parent_process
from threading import Event, Lock, Thread
from typing import Any, NamedTuple

from solver.jit.cache import cache_folder
from solver.jit.compiling import announcing
from solver.jit.shortcuts import module_command

_MOST_HELPERS = 3  # No warm-up has more large entries than that.
_FAILURES = (OSError, EOFError, ValueError, pickle.PickleError)


class Wanted(NamedTuple):
    """An entry, and the types of its arguments."""

    module: str
    name: str
    signature: tuple[Any, ...]


class _Helpers:
    def __init__(self, job: tuple[Callable[..., object], tuple[Any, ...]]) -> None:
        self._job, self._lock, self._over = job, Lock(), False
        self._processes: list[subprocess.Popen[bytes]] = []
        self._listed = Event()
        self._left: list[Wanted] = []
        self._taken: dict[Wanted, Event | None] = {}
        """By a helper, with the event that it is done, or by this process."""

    def start(self) -> None:
        allowed = getattr(os, "sched_getaffinity", None)
        cores = len(allowed(0)) if allowed else os.cpu_count() or 1
        # A worker in a pool has others beside it, which are using the cores already.
        if cores > 1 and cache_folder() is not None and parent_process() is None:
            for work in (self._list, *[self._compile] * min(cores - 1, _MOST_HELPERS)):
                Thread(target=work, daemon=True).start()

    def stop(self) -> None:
        with self._lock:
            self._over = True
        for process in self._processes:
            process.kill()
            process.wait()

    def before(self, wanted: Wanted) -> None:
        """Take an entry for this process. If a helper has it, compile others until it is done."""
        with self._lock:
            done = self._taken.setdefault(wanted, None)
        while done and not done.is_set() and (other := self._take(None)):
            compile_entry(other)
        while done and not done.wait(0.1):  # On Windows, Ctrl-C cannot end a wait with no limit.
            pass

    def _take(self, done: Event | None) -> Wanted | None:
        with self._lock:
            wanted = next((each for each in self._left if each not in self._taken), None)
            if wanted:
                self._taken[wanted] = done
            return wanted

    def _list(self) -> None:
        try:
            with suppress(*_FAILURES), self._helper(NUMBA_DISABLE_JIT="1") as helper:
                self._left = _ask(helper, self._job)
        finally:
            self._listed.set()

    def _compile(self) -> None:
        with suppress(*_FAILURES), self._helper() as helper:
            self._listed.wait()
            while wanted := self._take(done := Event()):
                try:
                    _ask(helper, wanted)
                finally:
                    done.set()

    def _helper(self, **variables: str) -> "subprocess.Popen[bytes]":
        command, usual = module_command("solver.jit.helper")
        with self._lock:
            if self._over:
                raise OSError("the warm-up is over")
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=usual | variables,
            )
            self._processes.append(process)
        return process


_helpers: _Helpers | None = None


def warm_up(job: Callable[..., object], *arguments: Any) -> None:
    """Run a tiny job, so that its kernels are compiled or loaded. It must survive pickling."""
    global _helpers
    _helpers = helpers = _Helpers((job, arguments))
    try:
        with announcing(helpers.start):
            job(*arguments)
    finally:
        _helpers = None
        helpers.stop()


def share_out(dispatcher: Any) -> None:
    """During a warm-up, have an entry wait for the helper that is compiling it."""
    build, function = dispatcher.compile, dispatcher.py_func

    def shared(signature: Any) -> Any:
        if helpers := _helpers:
            helpers.before(Wanted(function.__module__, function.__name__, signature))
        return build(signature)

    dispatcher.compile = shared


def compile_entry(wanted: Wanted) -> None:
    getattr(import_module(wanted.module), wanted.name).compile(wanted.signature)


def _ask(helper: "subprocess.Popen[bytes]", question: object) -> Any:
    assert helper.stdin is not None
    assert helper.stdout is not None
    pickle.dump(question, helper.stdin)
    helper.stdin.flush()
    return pickle.load(helper.stdout)
