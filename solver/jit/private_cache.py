"""A cache that is quick to load from, and serves every copy of the same sources."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core import caching
from numba.core.runtime import rtsys


def keep_in(path: Path, dispatcher: Any) -> None:
    """Raises, and changes nothing, if numba lacks a part that this needs."""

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

    class Store(caching.FunctionCache):  # type: ignore[misc]
        _impl_class = files

        def load_overload(self, signature: Any, context: Any) -> Any:
            """numba's own first imports its whole compiler. Loading needs only its runtime."""
            try:
                rtsys.initialize(context)
                found = self._load_overload(signature, context)
            except (AttributeError, TypeError, OSError):
                found = super().load_overload(signature, context)
            # numba numbers its files with no lock, so two processes can cross them.
            return found if found and found.signature.args == tuple(signature) else None

        def save_overload(self, signature: Any, compiled: Any) -> None:
            with suppress(OSError):  # A full disk costs only the next compilation.
                super().save_overload(signature, compiled)

    store = Store(dispatcher.py_func)
    if Path(store.cache_path) != path or not isinstance(dispatcher._cache, caching.NullCache):
        raise AttributeError("numba keeps its cache in another way")
    dispatcher._cache = store
