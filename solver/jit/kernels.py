"""How functions are compiled.

Kernels allocate nothing, so they are compiled without numba's reference counting, which would
otherwise cost more than the arithmetic whenever a named tuple of arrays is passed. They do not use
fast maths: a seed must give the same plan on every processor.
"""

import gc
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from solver.jit import shortcuts
from solver.jit.cache import keep_on_disk
from solver.jit.compiling import announce
from solver.jit.interpreting import interpreted
from solver.jit.sharing import share_out

Array: TypeAlias = Any
"""A numpy array. Those with named fields are read by attribute, which only numba allows."""

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", **shortcuts.options()}
_PIPELINE = shortcuts.pipeline()


def record(**fields: Any) -> np.dtype[np.void]:
    """The type of an array with named fields, each given as a numpy type such as `"f8"`."""
    return np.dtype(list(fields.items()), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, _compile(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """Compile a small kernel into each of its callers."""
    return cast(Function, _compile(function, no_cpython_wrapper=True, forceinline=True))


def by_field(field: str, other: Callable[..., Any]) -> Callable[[Function], Function]:
    """Do `other` in a function's place if its first argument, a named tuple, has such a field.

    In a kernel the choice is made when compiling, so it costs nothing. Python may call it too.
    """

    def decorate(plain: Function) -> Function:
        @wraps(plain)
        def either(*arguments: Any) -> Any:
            return (other if hasattr(arguments[0], field) else plain)(*arguments)

        @wraps(plain)
        def choose(*types: Any) -> Any:
            return other if field in types[0].fields else plain

        options = {**_OPTIONS, "forceinline": True}
        numba.extending.overload(either, jit_options=options, strict=False)(choose)
        return cast(Function, either)

    return decorate


def field_test(field: str) -> Callable[[Any], bool]:
    """A test of whether a named tuple has a field. What its answer rules out is never compiled."""
    test = by_field(field, lambda values: True)(lambda values: False)
    vars(test)["tests_for"] = field
    return test


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    if numba.config.DISABLE_JIT:
        return cast(Function, interpreted(function))
    dispatcher = _compile(function)
    keep_on_disk(dispatcher)
    share_out(dispatcher)
    return cast(Function, dispatcher)


def _compile(function: Callable[..., Any], **options: bool) -> Any:
    if numba.config.DISABLE_JIT:
        return function
    if _PIPELINE is None:
        options.pop("no_cpython_wrapper", None)
        return numba.njit(**_OPTIONS, **options)(function)
    dispatcher = numba.njit(pipeline_class=_PIPELINE, **_OPTIONS, **options)(function)
    template = dispatcher.get_call_template
    # Without this, numba compiles a kernel again for each constant that it is called with.
    dispatcher.get_call_template = lambda args, keywords: template(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return dispatcher


class _Compilations(event.Listener):  # type: ignore[misc]
    """Tells of the solver's own, and pauses the garbage collector, which would take a sixth."""

    depth, collecting = 0, False

    def on_start(self, compilation: Any) -> None:
        if not self.depth:
            if not compilation.data["dispatcher"].py_func.__module__.startswith("solver."):
                return
            announce()
            self.collecting = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, compilation: Any) -> None:
        if self.depth == 1 and self.collecting:
            if not gc.get_freeze_count():  # All counts as old, so that it is not scanned at once.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
        self.depth = max(self.depth - 1, 0)


event.register("numba:compile", _Compilations())
