"""Telling the user that a compilation has begun. This module is quick to import."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_listeners: list[Callable[[], None]] = []


@contextmanager
def announcing(listener: Callable[[], None]) -> Iterator[None]:
    """Call `listener` once if a kernel has to be compiled, rather than loaded from the cache."""
    _listeners.append(listener)
    try:
        yield
    finally:
        with suppress(ValueError):  # It has been called.
            _listeners.remove(listener)


def announce() -> None:
    while True:
        try:
            listener = _listeners.pop()
        except IndexError:  # Another thread may take the last, so there is no looking first.
            return
        listener()
