"""Links on which a switch of the spreader costs more than it does, for the hot part of a cooling.

A needless switch, once made, is undone only by turning a long chain of streets round. It is far
easier not to make it, and that costs next to no driving.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.segments.links import NearLinks, for_threads, links_of
from solver.jit.kernels import Array

DEARER, DEAREST = 8.0, 15.0
"""A switch counts so many times over, but is raised to no more than so many typical streets."""


class DearSwitches(NamedTuple):
    links: Sequence[NearLinks]
    """One for each thread."""
    extras: Array
    """What each type's links add for a switch."""


def dear_switches(encoded: Encoded, links: Sequence[NearLinks]) -> DearSwitches | None:
    """None if switches are free, or dear enough as they are."""
    extras = np.array(list(map(_extra, encoded.views)))
    if not extras.any():
        return None
    every = [
        _dearer(view, links_of(links[0], kind), extras[kind])
        for kind, view in enumerate(encoded.views)
    ]
    return DearSwitches(for_threads(every, len(links)), extras)


def _extra(view: Encoded) -> float:
    switch = view.network.driving.switch_cost
    street = float(view.problem.tasks["drive"][: len(view.ways)].mean()) - switch
    return max(min(DEARER * switch, DEAREST * street) - switch, 0.0)


def _dearer(view: Encoded, links: NearLinks, extra: float) -> NearLinks:
    near, units = links.near.copy(), links.units.copy()
    near["cost"] += np.float32(extra) * (near["time"] > 0)
    near = np.take_along_axis(near, np.argsort(near["cost"], kind="stable"), -1)
    units["switch"] += extra
    edges, potentials = links.finder.edges.copy(), links.finder.potentials.copy()
    switches, whole = view.network.switches_on, round(extra * view.network.unit)
    edges["cost"][switches] += whole
    potentials[edges["head"][switches]] -= whole
    finder = links.finder._replace(edges=edges, potentials=potentials)
    return NearLinks(near, links.ends, links.known, units, finder)
