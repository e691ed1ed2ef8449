"""Routes from rows that name their streets."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path

from solver.model import Street
from solver.roads.graph import Place, RoadGraph, passes, stop_at
from stormroute.errors import InputError
from stormroute.formats.error_text import encodable, shown, warn
from stormroute.kinds.gritting.faults import Fault
from stormroute.maps.columns.direction_codes import of_one_way
from stormroute.maps.directions import Direction
from stormroute.maps.lines import plain_name
from stormroute.maps.readers.tables.table import NoHeaderError, Table
from stormroute.scoring.choices import Choices
from stormroute.scoring.model import Chain, Itinerary, Step
from stormroute.scoring.reading import columns
from stormroute.scoring.reading.gazetteer import Gazetteer, chains_of
from stormroute.scoring.reading.rows import Row, Rows

_TOTAL = {"Total", "TOTAL", "total", "Totals", "Grand Total", "Sum"}


def read(text: str, source: Path, choices: Choices) -> Rows:
    """The header is the first line with a column of streets, and one of routes or of order."""
    route, order, street = (
        [plain_name(own)] if (own := columns.chosen(role, choices)) else headers.split()
        for role, headers in list(columns.HEADERS.items())[:3]
    )
    headers = [(other, name) for other in (*order, *route) for name in street]
    try:
        table = Table(text, source, headers, shapes=False)
    except NoHeaderError:
        wanted = [choices.route_column, choices.order_column, choices.street_column]
        a, b, c = (own or role for own, role in zip(wanted, columns.HEADERS, strict=False))
        raise InputError(
            f"{source}: no header has the columns {a}, {b} and {c}. The file begins "
            f"{shown(text.lstrip()[:100].partition(chr(10))[0])}. Name yours with --route-column, "
            "--order-column and --street-column."
        ) from None
    rows = [Row(f"line {line}", cells) for line, cells in table.rows.items()]
    if rows and table.keys[-1] not in rows[-1].cells and _TOTAL & set(rows[-1].cells.values()):
        warn(source, f"{rows.pop().where} was taken as a footer.")
    return Rows(source, rows, choices, table.columns)


def fill(route: Itinerary, rows: Rows, own: Sequence[Row], gazetteer: Gazetteer) -> Iterator[Fault]:
    """Give a route the steps of its own rows, and tell of those that are left out."""
    sheet, file = _sheet(rows, gazetteer), encodable(rows.source.name)
    route.zone, route.whole = rows.zones, sheet.whole
    for row, following in zip_longest(own, own[1:]):
        where, cell = f"{file}, {row.where}", rows.cell("street", row) or ""
        action = rows.cell("treats", row)
        treats, pieces = rows.treats[action], sheet.find(cell) if cell else ()
        store = gazetteer.node(rows.cell("from", row) or cell)
        refills = columns.is_refill(action or "") or (not pieces and columns.is_refill(cell))
        if refills and store:
            route.steps += [] if route.zone else [Step(((stop_at(store),),), False)]
        elif action in ("break down", "stranded"):
            continue
        elif not pieces:
            what = f"{route.name} has {shown(cell)}, which is no street of the scenario"
            yield Fault("street", f"{where}: {what}.{gazetteer.guess(cell)}", route.name, cell)
        elif route.zone:
            route.steps += [Step((chain,)) for chain in chains_of(pieces) if treats is not False]
        else:
            last = route.steps[-1] if route.steps else None
            start = last and gazetteer.roads.after(last.options[0][-1]).node
            parts = sheet.options(row, following, pieces, start)
            steps = [Step(options, treats) for options in parts]
            if route.whole and last and steps == [last] and _cannot_follow(last, gazetteer):
                what = f"{route.name} has {pieces[0].label} again, in the same direction"
                yield Fault("repeated_row", f"{where}: {what}.", route.name, pieces[0].id)
            else:
                route.steps += steps


def _cannot_follow(step: Step, gazetteer: Gazetteer) -> bool:
    """Whether a step ends away from its start, so that no truck drives it twice running."""
    chain, *others = step.options
    return not others and gazetteer.roads.target(chain[-1]) != chain[0].origin


class _Sheet:
    """What the cells of one file mean."""

    def __init__(self, rows: Rows, gazetteer: Gazetteer) -> None:
        self._rows, self._gazetteer = rows, gazetteer
        self.find = gazetteer.finder(filter(None, (rows.cell("street", r) for r in rows.kept)))
        actions = {rows.cell("treats", row) or "" for row in rows.kept}
        driven = (a for a in actions if rows.treats[a or None] is False)
        self.whole = not all(map(columns.is_refill, driven))
        codes = {code for row in rows.kept if (code := rows.cell("direction", row))}
        self._directions = of_one_way(codes, yes_or_no=False, pgrouting=False)
        self._doubted: set[str] = set()

    def options(
        self, row: Row, following: Row | None, pieces: Sequence[Street], start: str | None
    ) -> Iterator[tuple[Chain, ...]]:
        """For each unbroken part of a row's street, the ways in which it may be driven."""
        gazetteer = self._gazetteer
        firsts, lasts = (self._junctions(role, row, pieces) for role in ("from", "to"))
        if following and not lasts and len(pieces) > 1:
            lasts = self._left_at(row, following, pieces)
        if len(pieces) > 1 and (part := _between(pieces, firsts, lasts)):
            yield (part,)
            return
        code = self._rows.cell("direction", row)
        if code and code not in self._directions:
            self._doubt("direction", row, "is not a direction such as FT or TF")
        direction, chains = self._directions.get(code or ""), chains_of(pieces)
        if direction is Direction.AGAINST:
            chains.reverse()
        for chain in gazetteer.nearest_first(chains, min(firsts, default=start)):
            both = list(dict.fromkeys((chain, gazetteer.reverse(chain))))
            streets = [gazetteer.streets[way.street] for way in chain]
            said = [c for c in both if c[0].origin in firsts]
            said = (
                said or [c[at:] for c in both for at, w in enumerate(c) if w.origin in firsts][:2]
            )
            said = said or [c for c in both if gazetteer.roads.target(c[-1]) in lasts]
            if not said and direction in (Direction.ALONG, Direction.AGAINST):
                # An import turns a one-way line to face its traffic, however it was drawn.
                turned = all(street.source_id and not street.two_way for street in streets)
                stated = both[-(direction is Direction.AGAINST)]
                said = both if turned and self.whole else [] if turned else [stated]
            legal = [c for c in both if all(w in passes(gazetteer.streets[w.street]) for w in c)]
            yield tuple(said or legal or both)

    def _left_at(self, row: Row, following: Row, pieces: Sequence[Street]) -> set[str]:
        """Where the next row begins, if this one names a road, or both name one line."""
        rows = self._rows
        by_name = not {piece.source_id for piece in pieces} <= {pieces[0].source_id} - {None}
        onward = rows.cell("street", row) == rows.cell("street", following)
        cell = rows.cell("from", following)
        if not (cell and rows.cell("from", row) and (by_name or onward)):
            return set()
        return self._gazetteer.junctions(cell, pieces)

    def _junctions(self, role: str, row: Row, pieces: Sequence[Street]) -> set[str]:
        cell = self._rows.cell(role, row)
        found = self._gazetteer.junctions(cell, pieces) if cell else set()
        if cell and not found:
            self._doubt(role, row, f"is neither a junction of {pieces[0].label} nor a road there")
        return found

    def _doubt(self, role: str, row: Row, why: str) -> None:
        if role not in self._doubted:
            self._doubted.add(role)
            rows = self._rows
            warn(
                rows.source,
                f"{row.where} has {shown(rows.cell(role, row))} for {rows.header(role)}, which "
                f"{why}. It is passed over, as are any others like it.",
            )


_sheet = lru_cache(maxsize=1)(_Sheet)


def _between(pieces: Sequence[Street], firsts: set[str], lasts: set[str]) -> Chain:
    """The part of a road from one of its junctions to another, with the traffic if it can be."""
    for roads in (RoadGraph(pieces), RoadGraph.either_way(pieces)) if lasts else ():
        for first in sorted(firsts):
            if path := roads.path_to_any(Place(first), (lasts - {first}).__contains__):
                return tuple(path)
    return ()
