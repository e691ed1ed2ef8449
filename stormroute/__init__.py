"""Simulate and re-plan the gritting of a town as a storm crosses it.

This is the only public import: the functions, and the types from which a scenario is built.
Each name is loaded on first use, so that `--help` and a vehicle's process stay light.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from agents.rescue import Delay, Request
    from solver.model import Fleet, Priority, Refill, Service, Street, Timing, VehicleType
    from solver.periodic.model import Horizon, PeriodicFleet, PeriodicService, PeriodicStreet
    from solver.rescue.model import RescueFleet, Unit
    from stormroute.api import run, solve
    from stormroute.errors import InputError, InputWarning, RunError
    from stormroute.kinds.reading import read
    from stormroute.referee import Verdict, check
    from stormroute.result import Result
    from stormroute.scenario import (
        Decision,
        Forecast,
        Incident,
        Node,
        PeriodicScenario,
        Prices,
        Report,
        RescueScenario,
        Scenario,
        Storm,
        TypePrices,
        Weather,
    )

__all__ = ["Result", "Verdict", "check", "read", "run", "solve"]
__all__ += ["InputError", "InputWarning", "RunError"]
__all__ += ["Decision", "Node", "Street"]  # Parts of every kind of scenario.
__all__ += ["Fleet", "Incident", "Refill", "Report", "Scenario", "Service", "Storm", "Timing"]
__all__ += ["Forecast", "Prices", "Priority", "TypePrices", "VehicleType", "Weather"]
__all__ += ["Delay", "Request", "RescueFleet", "RescueScenario", "Unit"]
__all__ += ["Horizon", "PeriodicFleet", "PeriodicScenario", "PeriodicService", "PeriodicStreet"]


def __dir__() -> list[str]:
    return __all__


def _homes() -> Iterator[object]:
    """The modules that hold the public names, each imported only if those before it will not do."""
    from stormroute.clashes import refuse_clashes

    refuse_clashes()
    import solver.model
    import solver.periodic.model
    import solver.rescue.model
    from stormroute import errors, scenario

    yield from (errors, scenario, solver.model, solver.periodic.model, solver.rescue.model)
    from stormroute import api
    from stormroute.kinds import reading

    yield from (api, reading)
    from stormroute import referee

    yield referee


if not TYPE_CHECKING:  # A type checker should still report a misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'stormroute' has no attribute {name!r}")
        globals()[name] = next(getattr(home, name) for home in _homes() if hasattr(home, name))
        return globals()[name]
