"""Which of the streets that are driven are treated."""

import math
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from agents.addresses import type_of
from solver.gritting.town import Town
from solver.model import REFILL, ROUNDING, Pass, Street
from stormroute.errors import InputError, InputWarning
from stormroute.formats.error_text import warn
from stormroute.kinds.gritting.briefings import town as town_of
from stormroute.kinds.gritting.faults import Fault
from stormroute.kinds.gritting.vehicle_types import with_only_types
from stormroute.kinds.reading import validate
from stormroute.scenario import Scenario
from stormroute.scoring.model import Itinerary, Move
from stormroute.scoring.needs import Needs

Moves = dict[str, list[Move]]
"""By vehicle."""


def settle(moves: Moves, routes: Mapping[str, Itinerary], town: Town) -> list[Fault]:
    """Make every move's `treats` true or false. Returns the moves that were not taken as listed.

    A move that does not say treats if it is the first to drive a street in a direction that is
    needed, with all trucks leaving together. One with no salt left yields to a later truck.
    """
    streets, fleets = {street.id: street for street in town.streets}, town.fleet.by_type()
    needs, spread, faults = Needs(town), defaultdict[str, float](float), []
    order = sorted(_timed(moves, streets))
    for said, sparing in ((True, False), (None, True), (None, False)):
        for _, vehicle, index in order:
            if (move := moves[vehicle][index]).treats is not said:
                continue
            street, fleet, route = (
                streets[move.way.street],
                fleets[type_of(vehicle)],
                routes[vehicle],
            )
            salt = spread[vehicle] + (street.service.demand if street.service else 0.0)
            if sparing and not fleet.refill and salt > fleet.capacity + ROUNDING:
                continue
            treats = needs.take(move.way) or bool(said and street.service)
            moves[vehicle][index] = move._replace(treats=treats)
            if treats:
                spread[vehicle] = salt
            elif said and not route.traced:
                what = f"{route.name} treats {street.label}, which is priced as only driven."
                faults.append(Fault("no_service", what, route.name, street.id))
            elif street.service and not route.traced:
                what = f"{route.name} lists {street.label}, which needs no more passes that way."
                faults.append(Fault("listed_again", what, route.name, street.id))
    return faults


def _timed(moves: Moves, streets: Mapping[str, Street]) -> Iterator[tuple[float, str, int]]:
    for vehicle, own in moves.items():
        clock = 0.0
        for index, move in enumerate(own):
            if move.way.street != REFILL:
                yield clock, vehicle, index
                clock += streets[move.way.street].time


def as_treated(scenario: Scenario, moves: Moves, source: object) -> Scenario:
    """The scenario with just the passes that these moves make, and the types that make them."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        # A truck that keeps the rules may be unable to reach a side that today's does.
        for sided in (True, False):
            try:
                return validate(_cut_down(scenario, moves, sided), "--as-treated did nothing")
            except InputError as error:
                refusal = str(error)
    warn(source, refusal)
    return scenario


def _cut_down(scenario: Scenario, moves: Moves, sided: bool) -> Scenario:
    made = Counter(move.way for own in moves.values() for move in own if move.treats)
    town, streets = town_of(scenario), []
    for street in scenario.streets:
        service = None
        if street.service:
            ends = dict.fromkeys((street.origin, street.target))
            counts = [made[Pass(street.id, end)] for end in ends]
            if any(counts):
                passes = _passes(street, counts, town.promise(street.service).rounds)
                either_way = passes if isinstance(passes, int) else sum(passes)
                service = replace(street.service, passes=passes if sided else either_way)
        streets.append(replace(street, service=service))
    return with_only_types(replace(scenario, streets=tuple(streets)), set(map(type_of, moves)))


def _passes(street: Street, counts: Sequence[int], rounds: int) -> int | tuple[int, int]:
    """A street that is treated from both ends needs each side. Otherwise either way will do."""
    assert street.service is not None
    sided = all(counts) or not isinstance(street.service.passes, int)
    if street.two_way and len(counts) == 2 and sided:
        return math.ceil(counts[0] / rounds), math.ceil(counts[1] / rounds)
    return math.ceil(sum(counts) / rounds)
