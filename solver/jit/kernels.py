"""How functions are compiled.

Kernels allocate nothing, so they are compiled without numba's reference counting, which would
otherwise cost more than the arithmetic whenever a named tuple of arrays is passed. They do not use
fast maths: a seed must give the same plan on every processor.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np

from solver.jit.cache import keep_on_disk
from solver.jit.compiling import announce
from solver.jit.linking import Pipeline

Array: TypeAlias = Any
"""A numpy array. Those with named fields are read by attribute, which only numba allows."""

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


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


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    dispatcher = _compile(function)
    keep_on_disk(dispatcher)
    build = dispatcher._compiler.compile

    def announced(*signature: Any) -> Any:
        announce()
        return build(*signature)

    dispatcher._compiler.compile = announced
    return cast(Function, dispatcher)


def _compile(function: Callable[..., Any], **options: bool) -> Any:
    dispatcher = numba.njit(pipeline_class=Pipeline, **_OPTIONS, **options)(function)
    template = dispatcher.get_call_template
    # Without this, numba compiles a kernel again for each constant that it is called with.
    dispatcher.get_call_template = lambda args, keywords: template(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return dispatcher
