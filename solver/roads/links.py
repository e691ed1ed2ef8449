"""The cost and time from the end of any service to the start of any other."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from solver.jit.kernels import Array
from solver.model import InfeasibleError
from solver.roads.graph import passes
from solver.roads.network import Network

ROWS_AT_ONCE = 64
MOST_CELLS = 10**9
"""A matrix of 8 GB."""


class Links:
    """Matrices with a row for each vertex where a service ends, and a column where one starts.

    The last rows are lent to vehicles on the road, for one plan at a time.
    """

    def __init__(
        self,
        network: Network,
        stops: Sequence[str],
        check_cancel: Callable[[], None],
        goals: Iterable[int] = (),
        tables: int = 1,
    ) -> None:
        """`stops` are junctions where vehicles stand, the depot first. `check_cancel` may raise.

        `goals` are more vertices that need a column. So many `tables` like this must fit together.
        """
        self.network = network
        required = [street for street in network.streets.values() if street.service is not None]
        ways = [way for street in required for way in passes(street)]
        # Neighbours get near numbers, which keeps a search of a large town in the cache.
        ranks = network.depth_first(network.leaving(stops[0]))

        def numbered(vertices: set[int]) -> dict[int, int]:
            order = sorted(vertices, key=lambda vertex: (ranks.get(vertex, len(ranks)), vertex))
            return {vertex: index for index, vertex in enumerate(order)}

        self.rows = numbered({*map(network.after_service, ways), *map(network.leaving, stops)})
        self.columns = numbered(
            {*map(network.surcharged, ways), *map(network.reaching, stops), *goals}
        )
        if len(self.rows) * len(self.columns) > (most := MOST_CELLS // tables):
            raise InfeasibleError(
                f"{len(required):,} streets to serve need {len(self.rows):,} by "
                f"{len(self.columns):,} paths, and the limit is {most:,}. Split the town."
            )
        self._goals = np.array(list(self.columns), dtype=np.int64)
        self._allocate(len(self.rows) + min(len(required), 256))
        sources = list(self.rows)
        for first in range(0, len(sources), ROWS_AT_ONCE):
            check_cancel()
            rows = slice(first, first + ROWS_AT_ONCE)
            network.fill(sources[rows], self._goals, self.cost[rows], self.time[rows])

    def lend_rows(self, vertices: Sequence[int]) -> list[int]:
        """A row for each vertex, good until the next call."""
        own = len(self.rows)
        others = [vertex for vertex in dict.fromkeys(vertices) if vertex not in self.rows]
        if own + len(others) > len(self.cost):
            cost, time = self.cost, self.time
            self._allocate(own + 2 * len(others))
            self.cost[:own], self.time[:own] = cost[:own], time[:own]
        if others:
            found = np.zeros((2, len(others), len(self.columns)))
            self.network.fill(others, self._goals, found[0], found[1])
            self.cost[own : own + len(others)], self.time[own : own + len(others)] = found
        lent = {vertex: own + index for index, vertex in enumerate(others)}
        return [lent[vertex] if vertex in lent else self.rows[vertex] for vertex in vertices]

    def _allocate(self, rows: int) -> None:
        self.cost = np.zeros((rows, len(self.columns)))
        self.time = self.cost if self.network.cost_is_time else np.zeros(self.cost.shape)


def stack(tables: Sequence[Links]) -> tuple[Array, Array]:
    """One matrix of costs and one of times, in which each table's rows follow the last's.

    The tables go on using that memory, so they are copied again only once one has grown.
    """
    cost, time = tables[0].cost, tables[0].time
    if len(tables) == 1:
        return cost, time
    if cost.base is not None and all(table.cost.base is cost.base for table in tables):
        return cost.base, time.base
    shape = (sum(len(table.cost) for table in tables), max(len(table.columns) for table in tables))
    cost, time, first = np.zeros(shape), np.zeros(shape), 0
    for table in tables:
        block = slice(first, first := first + len(table.cost)), slice(len(table.columns))
        cost[block], time[block] = table.cost, table.time
        table.cost, table.time = cost[block], time[block]
    return cost, time
