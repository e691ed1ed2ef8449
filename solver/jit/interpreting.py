"""Running kernels as plain Python, under `NUMBA_DISABLE_JIT=1`, so that they can be debugged.

Compiled code reads a record's fields as attributes, and computes with wide numbers whatever an
array holds. These stand-ins for arrays and records do the same, on the same memory.
"""

from collections.abc import Callable, Iterator
from functools import cache, wraps
from typing import Any

import numpy as np

calls: list[tuple[Callable[..., Any], tuple[Any, ...]]] | None = None
"""If it is a list, each call from outside the kernels is added to it, with its arguments."""


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def run(*arguments: Any) -> Any:
        if calls is not None and not any(map(_is_stand_in, arguments)):
            calls.append((function, arguments))
        with np.errstate(all="ignore"):  # The random numbers overflow on purpose.
            return function(*map(_stand_in, arguments))

    return run


def _is_stand_in(value: Any) -> bool:
    return any(map(_is_stand_in, value)) if isinstance(value, tuple) else type(value) is _Array


def _stand_in(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _Array(value)
    if isinstance(value, np.void):
        return _record_class(value.dtype)(value)
    if isinstance(value, np.generic):
        return value if isinstance(value, np.uint64) else value.item()
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(_stand_in, value))
    return value


class _Array:
    __slots__ = ("_array", "_parts", "_plain", "shape")

    def __init__(self, array: Any) -> None:
        self._array, self.shape, self._parts = array, array.shape, dict[Any, Any]()
        self._plain = array.dtype.names is None and array.dtype != np.uint64

    def __getitem__(self, key: Any) -> Any:
        if type(key) is int and self._plain and len(self.shape) == 1:
            return self._array.item(key)
        if type(key) is int and key in self._parts:
            return self._parts[key]
        if type(key) is tuple:
            key = tuple(int(each) if type(each) is bool else each for each in key)
        found = _stand_in(self._array[int(key) if type(key) is bool else key])
        if type(key) is int and isinstance(found, _Array | _Record):
            self._parts[key] = found
        return found

    def __setitem__(self, key: Any, value: Any) -> None:
        if type(key) is tuple:
            key = tuple(int(each) if type(each) is bool else each for each in key)
        value = value._values if isinstance(value, _Record) else value
        self._array[int(key) if type(key) is bool else key] = value

    def __len__(self) -> int:
        return len(self._array)

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self._array)))

    def __repr__(self) -> str:
        return repr(self._array)


class _Record:
    __slots__ = ("_values",)

    def __init__(self, values: Any) -> None:
        self._values = values

    def __repr__(self) -> str:
        return repr(dict(zip(self._values.dtype.names, self._values.tolist(), strict=True)))


@cache
def _record_class(kind: Any) -> type[_Record]:
    def field(name: str) -> property:
        plain = {"f": float, "i": int, "b": bool}.get(kind[name].kind, _stand_in)
        return property(
            lambda record: plain(record._values[name]),
            lambda record, value: record._values.__setitem__(name, value),
        )

    return type("Record", (_Record,), {"__slots__": (), **{n: field(n) for n in kind.names}})
