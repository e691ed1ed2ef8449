"""An invented town of any size, as the two CSV files that `stormroute import` reads.

It grows outwards over a jittered grid, round its parks. Each new junction is joined to the town by
a two-way street, so that every street is in reach, whichever of the others are one-way.
"""

import csv
import heapq
import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from random import Random

Junction = tuple[int, int]
"""Its column and row on the grid."""

_BLOCK_METRES = 90
_JITTER = 0.3  # How far a junction may be from its place on the grid, in blocks.
_RAGGEDNESS = 3  # Of the town's edge, in blocks.
_MAIN_ROAD_EVERY = 8  # Blocks. A main road has no gap, and is two-way.
_PARK_BLOCKS = 3  # The side of a park.
_PARKS = 0.08  # The share of the land without side streets.
_DEAD_ENDS = 0.2  # The share of the junctions off the main roads that have one street.
_GAPS = 0.25  # The share of the side streets that would close a block, and are missing.
_ONE_WAY = 0.2  # The share of the others.


def write(folder: Path, streets: int, seed: int) -> tuple[Path, Path]:
    """The edge list and the node list of a town with so many streets."""
    random = Random(seed)
    plan = list(islice(_streets(random), streets))
    places = {
        junction: [_BLOCK_METRES * (at + random.uniform(-_JITTER, _JITTER)) for at in junction]
        for junction in sorted({end for a, b, _ in plan for end in (a, b)})
    }
    names = {junction: f"n{number}" for number, junction in enumerate(places)}
    edges = [["from", "to", "length_m", "road_class", "oneway"]]
    for a, b, one_way in plan:
        length = f"{math.dist(places[a], places[b]):.1f}"
        road = "secondary" if _is_main_road(a, b) else "residential"
        edges.append([names[a], names[b], length, road, "yes" if one_way else "no"])
    nodes = [["id", "x", "y"]]
    nodes += [[names[junction], f"{x:.1f}", f"{y:.1f}"] for junction, (x, y) in places.items()]
    paths = folder / "streets.csv", folder / "junctions.csv"
    for path, rows in zip(paths, (edges, nodes), strict=True):
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return paths


def _streets(random: Random) -> Iterator[tuple[Junction, Junction, bool]]:
    """The ends of each street, and whether it is one-way, from the middle outwards for ever."""
    parks: dict[Junction, bool] = {}
    seen, through = {(0, 0)}, set[Junction]()
    frontier = [(0.0, (0, 0))]
    while True:
        _, here = heapq.heappop(frontier)
        x, y = here
        beside = [(x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)]
        on_main_road = any(_is_main_road(here, there) for there in beside)
        plot = x // _PARK_BLOCKS, y // _PARK_BLOCKS
        if not on_main_road and parks.setdefault(plot, random.random() < _PARKS):
            continue
        dead_end = not on_main_road and random.random() < _DEAD_ENDS
        built = [there for there in beside if there in through]
        random.shuffle(built)
        for index, there in enumerate(built):
            if index == 0 or _is_main_road(here, there):
                yield there, here, False
            elif not dead_end and random.random() >= _GAPS:
                origin, target = random.sample((here, there), 2)
                yield origin, target, random.random() < _ONE_WAY
        if not dead_end:
            through.add(here)
            for there in beside:
                if there not in seen:
                    seen.add(there)
                    turn = math.hypot(*there) + random.uniform(0, _RAGGEDNESS)
                    heapq.heappush(frontier, (turn, there))


def _is_main_road(a: Junction, b: Junction) -> bool:
    return any(p == q and p % _MAIN_ROAD_EVERY == 0 for p, q in zip(a, b, strict=True))
