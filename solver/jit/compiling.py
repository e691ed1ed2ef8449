"""Telling the user that a compilation has begun. This module is quick to import."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

_listeners: list[Callable[[], None]] = []


@contextmanager
def announcing(listener: Callable[[], None]) -> Iterator[None]:
    """Call `listener` once if a kernel has to be compiled, rather than loaded from the cache."""
    _listeners.append(listener)
    try:
        yield
    finally:
        if listener in _listeners:
            _listeners.remove(listener)


def announce() -> None:
    while _listeners:
        _listeners.pop()()
