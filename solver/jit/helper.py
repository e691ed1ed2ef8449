"""A process that helps with compiling. It answers its parent, in `sharing`, over two pipes."""

import gc
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

import numba

from solver.jit import interpreting
from solver.jit.sharing import Wanted, compile_entry


def entries_of(job: Callable[..., object], arguments: tuple[Any, ...]) -> list[Wanted]:
    """Those that a job calls, the largest first. It takes a process that compiles nothing."""
    calls: list[tuple[Callable[..., Any], tuple[Any, ...]]] = []
    interpreting.calls = calls
    job(*arguments)
    sizes = {function: _size(function) for function in {function for function, _ in calls}}
    calls.sort(key=lambda call: -sizes[call[0]])
    found = (Wanted(f.__module__, f.__name__, tuple(map(numba.typeof, own))) for f, own in calls)
    return list(dict.fromkeys(found))


def _size(entry: Callable[..., Any]) -> int:
    """The bytes of its code, and of all that it calls."""
    found, queue = {entry}, [entry]
    while queue:
        function = queue.pop()
        named = (function.__globals__.get(name) for name in function.__code__.co_names)
        inner: list[Any] = [getattr(each, "__wrapped__", each) for each in named]
        queue += (called := {each for each in inner if hasattr(each, "__code__")} - found)
        found |= called
    return sum(len(function.__code__.co_code) for function in found)


def _listen(pipe: BinaryIO, questions: "SimpleQueue[Any]") -> None:
    """Ends the process as soon as its parent has gone, even in the middle of a compilation."""
    with suppress(Exception):
        while True:
            questions.put(pickle.load(pipe))
    os._exit(0)


def main() -> None:
    gc.disable()
    # On Windows, a library can hang as it loads while a thread is reading standard input.
    pipe = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    questions: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=[pipe, questions], daemon=True).start()
    while True:
        question, answer = questions.get(), None
        if isinstance(question, Wanted):
            compile_entry(question)
        else:
            answer = entries_of(*question)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
