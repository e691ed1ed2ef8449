"""How functions are compiled, and where the compiled code is kept.

Kernels allocate nothing, so they are compiled without numba's reference counting, which would
otherwise cost more than the arithmetic whenever a named tuple of arrays is passed. They do not use
fast maths: a seed must give the same plan on every processor.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import platformdirs

from solver.compiling import announce

Array: TypeAlias = Any
"""A numpy array. Those with named fields are read by attribute, which only numba allows."""

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).resolve().parent.parent
_OPTIONS = {"_nrt": False, "nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, _compile(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """Compile a small kernel into each of its callers."""
    return cast(Function, _compile(function, no_cpython_wrapper=True, forceinline=True))


def entry(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk."""
    folder = _cache_folder()
    usual = numba.config.CACHE_DIR
    # numba notices no change in a callee's file, so each state of the sources has its own folder.
    if folder:
        numba.config.CACHE_DIR = str(folder / _fingerprint(function.__module__))
    try:
        dispatcher = _compile(function, cache=folder is not None)
    finally:
        numba.config.CACHE_DIR = usual
    build = dispatcher._compiler.compile

    def announced(*signature: Any) -> Any:
        announce()
        return build(*signature)

    dispatcher._compiler.compile = announced
    return cast(Function, dispatcher)


def _compile(function: Callable[..., Any], **options: bool) -> Any:
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    template = dispatcher.get_call_template
    # Without this, numba compiles a kernel again for each constant that it is called with.
    dispatcher.get_call_template = lambda args, keywords: template(
        tuple(map(numba.types.unliteral, args)), keywords
    )
    return dispatcher


@cache
def _cache_folder() -> Path | None:
    """The first folder that can be written to, and that nobody else could have planted code in."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    user = os.getuid() if hasattr(os, "getuid") else None
    fallback = Path(tempfile.gettempdir()) / f"stormroute-{user}"
    usual = Path(chosen) / "stormroute" if chosen else platformdirs.user_cache_path("stormroute")
    for folder in (usual, fallback):
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if folder == usual or user in (None, folder.lstat().st_uid):
            return folder
    return None


@cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.exists() else ""


def _fingerprint(module: str) -> str:
    """A hash of a module and of all the solver modules that it imports."""
    found, queue = {module}, [module]
    while queue:
        imported = set(re.findall(r"^from (solver[\w.]*) import", _source(queue.pop()), re.M))
        queue += imported - found
        found |= imported
    return hashlib.sha256("".join(map(_source, sorted(found))).encode()).hexdigest()[:16]
