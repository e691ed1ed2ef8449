"""A quick order for the streets of a district, which searches for no path."""

from collections.abc import Iterable

import numpy as np

from solver.gritting.search.segments.links import SUCCESSORS, NearLinks
from solver.jit.kernels import Array


def nearest_first(links: NearLinks, allowed: Array, batches: Iterable[Array]) -> list[int]:
    """From the depot, go on each time to the nearest street of a batch, and then to the next batch.

    A batch has a task for each of its streets. If no neighbour is left, the landmarks choose.
    """
    near, potentials = links.near["item"][SUCCESSORS], links.finder.potentials
    last, route = int(links.units["depot"][0]), []
    for batch in batches:
        tasks = np.concatenate([batch, batch ^ 1])
        tasks = tasks[allowed[tasks]]
        places, left = potentials[links.ends[1, tasks]], set((batch >> 1).tolist())
        done = np.zeros(len(allowed) // 2 + 1, np.bool_)
        while left:
            onward = next((task for task in near[last].tolist() if task >> 1 in left), None)
            if onward is None:
                undone = ~done[tasks >> 1]
                tasks, places = tasks[undone], places[undone]
                if not len(tasks):  # This type may not serve the rest.
                    route += batch[~done[batch >> 1]].tolist()
                    break
                gaps = np.abs(places - potentials[links.ends[0, last]])
                onward = int(tasks[gaps.max(axis=1).argmin()])
            route.append(last := onward)
            left.remove(last >> 1)
            done[last >> 1] = True
    return route
