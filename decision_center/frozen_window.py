"""The frozen window: the legs that a new plan may not change."""

from collections.abc import Sequence
from typing import Protocol, TypeVar


class Timed(Protocol):
    @property
    def start(self) -> float: ...


T = TypeVar("T", bound=Timed)


def freeze(legs: Sequence[T], until: float) -> tuple[Sequence[T], Sequence[T]]:
    """Split a route into the legs that begin at or before `until`, and the rest."""
    frozen = next((index for index, leg in enumerate(legs) if leg.start > until), len(legs))
    return legs[:frozen], legs[frozen:]
