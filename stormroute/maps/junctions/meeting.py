"""From lines as they were drawn to lines that meet at named nodes, with each stretch once."""

import math
from collections import Counter

import numpy as np

from stormroute.errors import InputError
from stormroute.formats.error_text import warn
from stormroute.maps.choices import Choices
from stormroute.maps.junctions import crossings, gaps, naming
from stormroute.maps.junctions.aligning import align
from stormroute.maps.junctions.copies import Copies, find_repeated_lines, find_repeated_ways
from stormroute.maps.junctions.edits import Edits
from stormroute.maps.junctions.heights import trust_heights
from stormroute.maps.junctions.level_columns import read_levels
from stormroute.maps.junctions.loose_ends import SNAP, LooseEnds
from stormroute.maps.junctions.named import join_missed_nodes
from stormroute.maps.junctions.neighbours import neighbours
from stormroute.maps.junctions.overlaps import overlaps, side_by_side
from stormroute.maps.junctions.sketch import Sketch
from stormroute.maps.lines import LeftOut, Line, StreetMap

_FEWEST_CROSSINGS = 3  # Fewer than this say nothing of how a map was drawn.
_IN_ONE_PIECE = 0.75  # The least share of a town's length that is joined up, if it is noded.


class Meeting:
    """Joins and merges a map's roads, and records in the map what it did."""

    def __init__(self, street_map: StreetMap, choices: Choices, source: object) -> None:
        self._map, self._choices, self._source = street_map, choices, source

    def of(self, lines: list[Line]) -> list[Line]:
        if not lines:
            return []
        return self._with_length(self._named(lines) if lines[0].nodes else self._drawn(lines))

    def _named(self, lines: list[Line]) -> list[Line]:
        choices, source = self._choices, self._source
        if choices.join_crossings:
            raise InputError(f"{source}: its streets meet at named nodes. Drop --join-crossings.")
        for flag, value in (("--snap", choices.snap), ("--level-column", choices.level_column)):
            if value is not None:
                warn(source, f"its streets meet at named nodes, so {flag} was not used.")
        read_levels(lines, None, source)
        # Two rows of a list may join the same nodes by different roads. Two ways cannot.
        if not lines[0].id.startswith("w"):
            join_missed_nodes(lines, source)
            return lines
        # The copy that stays is one that turn restrictions name.
        ruled = {way for r in self._map.restrictions for way in (r.into, r.out, *r.through)}
        find_repeated_ways(sorted(lines, key=lambda line: line.id not in ruled), copies := Copies())
        return list(copies.merged(lines, self._map.left_out))

    def _drawn(self, lines: list[Line]) -> list[Line]:
        if columns := read_levels(lines, self._choices.level_column, self._source):
            self._map.columns.append(f"levels: {', '.join(columns)} (--level-column)")
        trust_heights(lines)
        find_repeated_lines(lines, copies := Copies())
        sketch = Sketch(lines := list(copies.merged(lines, self._map.left_out)))
        edits, crossed, doubled = Edits(sketch), 0, set[int]()
        noded = gaps.close_gaps(sketch, edits)
        hosts = {host.id for host in copies.hosts}
        copied = np.array([line.id in hosts for line in lines])[sketch.owner]
        numbers = naming.numbers_as_drawn(*edits.preview(~sketch.inner | copied))
        if pairs := self._neighbours(sketch):
            gaps.join_touches(sketch, *pairs, edits, noded=noded)
            crossed = crossings.count_crossings(sketch, *pairs)
            doubled = {n for bit in side_by_side(sketch, *pairs) for n in (bit.line, bit.host)}
        edits.apply()
        lines = self._with_length(self._merged(lines, [lines[n] for n in sorted(doubled)]))
        if not lines:
            return []
        sketch = Sketch(lines)
        nodes = naming.find_nodes(sketch)
        if self._snap(sketch, nodes):
            sketch = Sketch(lines := self._with_length(lines))
            nodes = naming.find_nodes(sketch)
        if self._choices.join_crossings or self._must_join(crossed, sketch, nodes):
            joined = crossings.join_crossings(lines, self._source)
            self._note(joined, "crossings made into junctions", "--join-crossings")
            sketch, crossed, numbers = Sketch(lines := self._with_length(lines)), 0, {}
            nodes = naming.find_nodes(sketch)
        self._map.added_nodes |= naming.name_nodes(sketch, nodes, numbers)
        self._note(nodes.overpasses, "points where levels do not meet", "--level-column")
        self._note(crossed, "crossings with no shared point, taken as bridges", "--join-crossings")
        self._map.bridged = crossed > 0
        return lines

    def _neighbours(self, sketch: Sketch) -> tuple[np.ndarray, np.ndarray] | None:
        pairs = neighbours(sketch)
        if pairs is None:
            warn(
                self._source,
                "too many lines lie across each other to search for those drawn twice, so none "
                "were merged. Check that this is a layer of streets.",
            )
        return pairs

    def _merged(self, lines: list[Line], doubled: list[Line]) -> list[Line]:
        if not doubled:
            return lines
        sketch = Sketch(doubled)
        pairs = self._neighbours(sketch)
        runs = list(overlaps(sketch, side_by_side(sketch, *pairs))) if pairs else []
        if not runs:
            return lines
        moves = align(sketch, runs, lines, copies := Copies())
        lines = list(copies.merged(lines, self._map.left_out))
        if moving := [line for line in lines if not moves.keys().isdisjoint(line.points)]:
            edits = Edits(Sketch(moving))
            edits.move_all(moves)
            edits.apply()
        # A scrap between two drawings of one junction has shrunk to nothing, and is no loss.
        scraps = {line for line in moving if len(line.points) < 2}
        return [line for line in lines if line not in scraps]

    def _snap(self, sketch: Sketch, nodes: naming.Nodes) -> int:
        snap = SNAP if self._choices.snap is None else self._choices.snap
        ends = LooseEnds(sketch, nodes, snap)
        ends.join()
        self._note(ends.joined, f"loose ends joined to a line within {snap:g} m", "--snap")
        if ends.too_wide:
            wider = f"--snap {math.ceil(max(ends.too_wide))} would join them"
            self._note(len(ends.too_wide), "pieces that miss the rest by a little more", wider)
        return ends.joined

    def _must_join(self, crossed: int, sketch: Sketch, nodes: naming.Nodes) -> bool:
        """Warns of more crossings than a town has bridges. Tells if it falls apart without them."""
        if crossed < _FEWEST_CROSSINGS:
            return False
        arms = Counter[int]()
        for vertex, node in nodes.of_vertex.items():
            arms[node] += 2 if sketch.inner[vertex] else 1
        junctions = sum(count > 2 for count in arms.values())
        if crossed < junctions / 2:
            return False
        apart = naming.share_in_one_network(sketch, nodes) < _IN_ONE_PIECE
        outcome = (
            "Much of the town would be cut off, so the crossings were made into junctions. Add "
            "--join-crossings to confirm it, and mark any bridges for --level-column."
            if apart
            else "The crossings were taken as bridges. If the streets meet there, add "
            "--join-crossings."
        )
        warn(
            self._source,
            f"its lines cross without a shared point at {crossed:,} places, and meet at only "
            f"{junctions:,} junctions. {outcome}",
        )
        return apart

    def _with_length(self, lines: list[Line]) -> list[Line]:
        self._map.left_out += [LeftOut(line, "no length") for line in lines if len(line.points) < 2]
        return [line for line in lines if len(line.points) > 1]

    def _note(self, count: int, what: str, flag: str) -> None:
        if count:
            self._map.assumed.append(f"{what}: {count:,} ({flag})")
