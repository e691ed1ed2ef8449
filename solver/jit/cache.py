"""Where compiled code is kept between runs.

numba's own cache notices no change in a callee's file, is tied to the place of installation, and
fails where no folder is writable. Here each state of the sources has a folder of its own.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs
from numba.core import caching

_ROOT = Path(__file__).resolve().parent.parent


def keep_on_disk(dispatcher: Any) -> None:
    """With nowhere to write, the function is compiled again in each process."""
    folder = _cache_folder()
    if folder is None:
        return
    path = folder / _fingerprint(dispatcher.py_func.__module__)

    class Locator(caching._CacheLocator):  # type: ignore[misc]
        @classmethod
        def from_function(cls, _function: Callable[..., Any], _file: str) -> "Locator":
            return cls()

        def get_cache_path(self) -> str:
            return str(path)

        def get_source_stamp(self) -> str:
            return path.name

        def get_disambiguator(self) -> str:
            return ""

    files = type("Files", (caching.CompileResultCacheImpl,), {"_locator_classes": [Locator]})
    store = type("Store", (caching.FunctionCache,), {"_impl_class": files})
    dispatcher._cache = store(dispatcher.py_func)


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
