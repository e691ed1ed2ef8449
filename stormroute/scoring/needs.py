"""The passes that a town still needs, as routes make them."""

from collections import Counter

from solver.gritting.town import Town
from solver.model import Pass


class Needs:
    def __init__(self, town: Town) -> None:
        self._left = Counter(
            (street.id, due.origin) for street in town.streets for due in town.passes(street)
        )

    def left(self, way: Pass) -> int:
        """How many more times a street is to be treated in this direction."""
        return self._left[self._side(way)]

    def take(self, way: Pass) -> bool:
        """Count a pass as made. Returns whether it was needed."""
        if needed := self.left(way) > 0:
            self._left[self._side(way)] -= 1
        return needed

    def _side(self, way: Pass) -> tuple[str, str | None]:
        either = (way.street, None)
        return either if either in self._left else (way.street, way.origin)
