"""The size of the truck that a map's limits and barriers are held against."""

from typing import NamedTuple


class Truck(NamedTuple):
    """By default a small gritter, so that only streets which no truck could use are left out."""

    height: float = 2.8  # m
    width: float = 2.2  # m
    weight: float = 3.6  # t, laden
