"""A peer's checked result. It orders the services, and stormroute times them at their best."""

from importlib import import_module
from pathlib import Path

import stormroute
from benchmarks.trials import Trial, measure

_PLUG_INS = {"ortools": "OrTools", "pyvrp": "PyVrp"}


def missing(error: ModuleNotFoundError) -> SystemExit:
    """What to say when a peer is not installed."""
    return SystemExit(
        f"{error.name} is missing: pip install '.[benchmarks]'. That leaves out PyVRP on Intel "
        "Macs and OR-Tools from Python 3.15 on, where they have no wheels."
    )


def solve(path: Path, peer: str, seconds: float, seed: int) -> Trial:
    """The plan of "pyvrp" or "ortools" for the storm as it turned out, if there is one."""
    try:
        plug_in = getattr(import_module(f"benchmarks.peers.with_{peer}"), _PLUG_INS[peer])
    except ModuleNotFoundError as error:
        raise missing(error) from None
    options = {"method": plug_in, "hindsight": True, "time_limit": seconds, "seed": seed}
    try:
        return measure(path, lambda town: stormroute.solve(town, **options))
    except stormroute.InputError as error:
        raise SystemExit(str(error)) from None
