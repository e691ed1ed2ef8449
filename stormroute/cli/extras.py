"""What a command says when it needs a package that is not installed."""

from collections.abc import Iterator
from contextlib import contextmanager

from stormroute.errors import InputError

_MAPS = ("defusedxml", "networkx", "osmium", "pyogrio", "pyproj", "shapely")


@contextmanager
def needing_maps(task: str) -> Iterator[None]:
    """Names the `maps` extra if a package of it is missing. `task` begins the sentence."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _MAPS:
            raise
        raise InputError(f'{task} needs more packages: pip install "stormroute[maps]".') from None
