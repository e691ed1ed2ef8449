"""Routes from shapes: lines are matched to the streets, and polygons are zones."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from solver.model import Pass
from stormroute.formats.error_text import warn
from stormroute.kinds.gritting.briefings import town
from stormroute.kinds.gritting.faults import Fault
from stormroute.outputs.replay.quantities import distance
from stormroute.scenario import Scenario
from stormroute.scoring.matching.ground import Ground
from stormroute.scoring.matching.matcher import Matcher
from stormroute.scoring.model import Itinerary, Step
from stormroute.scoring.reading.rows import Row, Rows


class Drawings:
    """What is left out is added to `faults`."""

    def __init__(self, scenario: Scenario, faults: list[Fault]) -> None:
        self._scenario, self._faults = scenario, faults
        self._zoned: set[int] = set()

    @cached_property
    def _ground(self) -> Ground:
        return Ground(self._scenario)

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._ground, town(self._scenario))

    def fill(self, route: Itinerary, rows: Rows, own: Sequence[Row]) -> None:
        """Give a route the steps that the shapes of its own rows make."""
        parts = [(part, row) for row in own for part in _parts(row.shape)]
        areas = [part for part, _ in parts if part.geom_type == "Polygon"]
        lines = [(part, row) for part, row in parts if part.geom_type == "LineString"]
        if areas:
            self._fill_zone(route, rows, areas)
        elif lines:
            self._fill_trace(route, rows, lines)

    def _fill_zone(self, route: Itinerary, rows: Rows, areas: Sequence[Any]) -> None:
        """A street is in the first zone that has its middle."""
        ground = self._ground
        placed = shapely.transform(areas, lambda xy: ground.placed(xy, rows.crs, rows.source))
        middles = shapely.line_interpolate_point(ground.lines, 0.5, normalized=True)
        _, inside = shapely.STRtree(middles).query(shapely.make_valid(placed), "intersects")
        needy = {number for number in inside.tolist() if ground.streets[number].service}
        if shared := len(needy & self._zoned):
            warn(rows.source, f"{route.name} yields {shared:,} of its streets to earlier zones.")
        streets = [ground.streets[number] for number in sorted(needy - self._zoned)]
        route.steps, route.zone = [Step(((Pass(s.id, s.origin),),)) for s in streets], True
        self._zoned |= needy

    def _fill_trace(self, route: Itinerary, rows: Rows, lines: Sequence[tuple[Any, Row]]) -> None:
        ground = self._ground
        pieces = [
            ground.placed(shapely.get_coordinates(line), rows.crs, rows.source) for line, _ in lines
        ]
        said = [rows.treats[rows.cell("treats", row)] for _, row in lines]
        route.steps, astray = self._matcher.match(_facing(pieces), said)
        route.whole, route.traced, route.zone = True, True, rows.choices.zones
        for along, length in astray:
            what = f"{route.name} is off the streets for {distance(length)}"
            self._faults.append(Fault("off_map", f"{what}, after {distance(along)}.", route.name))


def _parts(shape: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if not part.is_empty]


def _facing(pieces: list[np.ndarray]) -> list[np.ndarray]:
    """The lines of a route, with any that was drawn against the way it is driven turned round."""
    costs, trails = np.zeros(2), []
    for before, piece in pairwise(pieces):
        gaps = np.linalg.norm(before[[-1, 0], None] - piece[[0, -1]], axis=2)
        totals = costs[:, None] + gaps + [0, 1]  # The metre keeps a line as drawn in a tie.
        trails.append(totals.argmin(axis=0))
        costs = totals.min(axis=0)
    turned = [int(costs.argmin())]
    for trail in reversed(trails):
        turned.append(int(trail[turned[-1]]))
    return [
        piece[::-1] if back else piece for piece, back in zip(pieces, turned[::-1], strict=True)
    ]
