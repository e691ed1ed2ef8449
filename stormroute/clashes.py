"""Our other packages have common names, which a user's folder or another package may take."""

from importlib.util import find_spec
from pathlib import Path

# A module that each package must hold, in case another distribution has replaced it in place.
_LANDMARKS = {
    "agents": "weather_station.py",
    "decision_center": "timeline.py",
    "metronome": "agent.py",
    "solver": "gritting",
}


class ClashError(ImportError):
    """Something else answers to the name of one of our packages."""


def refuse_clashes() -> None:
    for name, landmark in _LANDMARKS.items():
        spec = find_spec(name)
        if spec is None:
            raise ClashError(f'The package "{name}" is missing. Install stormroute again.')
        folders = list(spec.submodule_search_locations or ())
        if not any((Path(folder) / landmark).exists() for folder in folders):
            raise ClashError(
                f'{folders[0] if folders else spec.origin} hides the package "{name}", which is '
                "part of stormroute. Rename it, or install stormroute in an environment of its own."
            )
