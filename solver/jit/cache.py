"""Where compiled code is kept between runs.

numba's own cache notices no change in a callee's file, is tied to the place of installation, and
fails where no folder is writable. Here each state of the sources has a folder of its own.
"""

import hashlib
import os
import tempfile
from functools import cache
from importlib.machinery import SourceFileLoader
from itertools import accumulate, product
from pathlib import Path
from typing import Any

import platformdirs
from numba import config

import solver


def keep_on_disk(dispatcher: Any) -> None:
    """Cache a compiled function. With nowhere to write, it is compiled again in each process."""
    folder = cache_folder()
    if folder is None:
        return
    path = folder / _fingerprint(dispatcher.py_func.__module__)
    try:
        from solver.jit.private_cache import keep_in

        keep_in(path, dispatcher)
    except (ImportError, AttributeError, TypeError, RuntimeError):
        usual, config.CACHE_DIR = config.CACHE_DIR, str(path)
        try:
            dispatcher.enable_caching()
        finally:
            config.CACHE_DIR = usual


@cache
def cache_folder() -> Path | None:
    """The first folder that can be written to, and that nobody else could have planted code in."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    user = os.getuid() if hasattr(os, "getuid") else None
    usual = Path(chosen) / "stormroute" if chosen else platformdirs.user_cache_path("stormroute")
    for temporary in (False, True):
        try:
            folder = Path(tempfile.gettempdir(), f"stormroute-{user}") if temporary else usual
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if folder == usual or user in (None, folder.lstat().st_uid):
            return folder
    return None


def _fingerprint(module: str) -> str:
    """A hash of a module's source, and of every module of the solver that it can reach."""
    found, queue = {module}, [module]
    while queue:
        queue += (imported := _imports(queue.pop()) - found)
        found |= imported
    sources = (_modules()[name].read_bytes() for name in sorted(found))
    return hashlib.sha256(b"".join(sources)).hexdigest()[:16]


@cache
def _imports(module: str) -> set[str]:
    """The modules that a module's bytecode names, in whatever form it imports them."""
    code = SourceFileLoader(module, str(_modules()[module])).get_code(module)
    assert code is not None
    names = set(code.co_names)
    bases = {*accumulate(module.split("."), "{}.{}".format)}
    while (found := _modules().keys() & {*names, *map(".".join, product(bases, names))}) - bases:
        bases |= found
    return found


@cache
def _modules() -> dict[str, Path]:
    root = Path(solver.__file__).parent
    names = {path: path.relative_to(root.parent).with_suffix("") for path in root.rglob("*.py")}
    return {".".join(name.parts).removesuffix(".__init__"): path for path, name in names.items()}
