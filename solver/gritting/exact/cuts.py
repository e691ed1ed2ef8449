"""Subset-row cuts: of any three streets, at most one route of a plan serves two or more."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from solver.gritting.exact.branching import sharing
from solver.gritting.exact.columns import Columns
from solver.jit.kernels import Array

VIOLATION = 0.02
CUTS_PER_STREET = 4
"""In one round. Cuts that overlap more than this add little to each other."""


class Triple(NamedTuple):
    first: int
    second: int
    third: int

    @property
    def limit(self) -> int:
        return 1

    def row(self, columns: Columns) -> Array:
        first, second, third = (columns.has[street] for street in self)
        return (first & second) | (third & (first | second))


def violated(used: Columns, shares: Array, streets: int, count: int) -> list[Triple]:
    """The cuts that these shares of routes break most."""
    has, both = used.has[:streets], sharing(used, shares)[:streets, :streets]
    found: list[tuple[float, Triple]] = []
    for first in range(streets - 2):
        own, rest = has[first], slice(first + 1, None)
        others = has[rest][:, own]
        all_three = np.einsum("ir,jr->ij", others * shares[own], others)
        sums = both[first, rest, None] + both[first, rest] + both[rest, rest] - 2 * all_three
        pairs = np.argwhere(np.triu(sums, 1) > 1 + VIOLATION).tolist()
        found += [
            (-round(sums[a, b], 9), Triple(first, first + 1 + a, first + 1 + b)) for a, b in pairs
        ]
    chosen: list[Triple] = []
    uses: Counter[int] = Counter()
    for _, triple in sorted(found):
        if len(chosen) < count and all(uses[street] < CUTS_PER_STREET for street in triple):
            chosen.append(triple)
            uses.update(triple)
    return chosen
