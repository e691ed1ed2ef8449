"""Simulate and re-plan the gritting of a town as a storm crosses it.

This is the only public import. It holds what users touch: the API, the command line and the file
formats. Each name is loaded on first use, so that `--help` and a vehicle's process stay light.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stormroute.api import run, solve
    from stormroute.errors import InputError, RunError
    from stormroute.kinds.reading import read
    from stormroute.referee import Verdict, check
    from stormroute.result import Result
    from stormroute.scenario import Scenario

__all__ = [
    "InputError",
    "Result",
    "RunError",
    "Scenario",
    "Verdict",
    "check",
    "read",
    "run",
    "solve",
]

_HOMES = {
    "InputError": "errors",
    "Result": "result",
    "RunError": "errors",
    "Scenario": "scenario",
    "Verdict": "referee",
    "check": "referee",
    "read": "kinds.reading",
    "run": "api",
    "solve": "api",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # A type checker should still report a misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'stormroute' has no attribute {name!r}")
        import_module("stormroute.clashes").refuse_clashes()
        globals()[name] = getattr(import_module(f"stormroute.{_HOMES[name]}"), name)
        return globals()[name]
