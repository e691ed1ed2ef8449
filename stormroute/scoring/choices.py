"""What the user may say about the files of routes."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Choices:
    """The flags of `score` that bear on reading. None leaves the choice to stormroute."""

    route_column: str | None = None
    order_column: str | None = None
    street_column: str | None = None
    from_column: str | None = None
    to_column: str | None = None
    direction_column: str | None = None
    treats_column: str | None = None
    type_column: str | None = None
    where: Sequence[str] = ()
    zones: bool = False
    layer: str | None = None
    crs: str | None = None
