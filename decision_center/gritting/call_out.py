"""Under real weather: which streets a plan is for, and which vehicles are kept in reserve.

Every street that the weather reaches must be served, forecast or not. A vehicle that can neither
wait nor refill at home goes out only once, so a limited fleet of them must not be used up early.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from decision_center.gritting.outlook import Outlook
from decision_center.gritting.projection import Projection
from decision_center.gritting.work import Work
from solver.gritting.situation import CERTAIN, Situation
from solver.model import REFILL, ROUNDING, Fleet, Pass


class CallOut:
    """Narrows a projection of all the work that is left down to what the outlook calls for."""

    def __init__(self, outlook: Outlook, work: Work, fleet: Fleet) -> None:
        self._outlook, self._work = outlook, work
        self._fleets = fleet.by_type()
        counts = [each.vehicles or 0 for each in self._fleets.values()]
        self._can_run_out = sum(counts) > 1 and all(map(_can_run_out, self._fleets.values()))

    def plain(self, whole: Projection) -> Projection:
        """With the streets whose chance is high enough, and every vehicle."""
        return self._only(whole, set(filter(self._outlook.calls_for, whole.situation.streets)))

    def firm(self, plain: Projection) -> Projection:
        """Of its streets, only those that are planned for already, or are certain to be needed."""
        planned = {leg.street for order in plain.current for leg in order.legs if leg.served}
        needed = self._outlook.as_it_came().calls_for
        return self._only(plain, {n for n in plain.situation.streets if n in planned or needed(n)})

    def with_reserve(self, whole: Projection) -> Projection | None:
        """Likewise, but vehicles stay at home for the other streets. None if none need to.

        Where those vehicles cannot carry all that some member reaches, the rest is served now.
        """
        situation, outlook = whole.situation, self._outlook
        wanted = set(filter(outlook.calls_for, situation.streets))
        others = [name for name in situation.streets if name not in wanted]
        if not (self._can_run_out and wanted and others) or whole.trouble:
            return None
        held = self._not_needed(situation, wanted)
        rooms, used = [self._fleets[type_id].capacity for type_id in held], set()
        others.sort(key=lambda name: (outlook.chance_of(name) or 2, outlook.points[name]))
        for name in others:  # The least likely first, but those that no member reaches last.
            demand = self._demand(situation, name)
            fits = (slot for slot, room in enumerate(rooms) if demand <= room + ROUNDING)
            if (slot := next(fits, None)) is not None:
                rooms[slot] -= demand
                used.add(slot)
            elif outlook.chance_of(name):
                wanted.add(name)
        return _without(self._only(whole, wanted), Counter(held[slot] for slot in used))

    def _not_needed(self, situation: Situation, wanted: Collection[str]) -> list[str]:
        """The types of the vehicles at home that the salt for some streets can do without."""
        fleets, idle = self._fleets, list(situation.types_parked)
        idle += [type_id for type_id in fleets for _ in range(situation.spare_of(type_id) or 0)]
        short = sum(self._demand(situation, name) for name in wanted)
        short -= sum(fleets[each.type].capacity - each.load for each in situation.underway)
        sent = 0
        while sent < len(idle) and (short > ROUNDING or not (sent or situation.underway)):
            short, sent = short - fleets[idle[sent]].capacity, sent + 1
        return idle[sent:]

    def _demand(self, situation: Situation, name: str) -> float:
        passes = situation.passes.get(name, self._work.needs[name])
        return len(passes) * self._work.services[name].demand

    def _only(self, whole: Projection, names: Collection[str]) -> Projection:
        def kept(ways: Sequence[Pass]) -> list[Pass]:
            return [way for way in ways if way.street in names or way.street == REFILL]

        situation = whole.situation
        streets = {name: window for name, window in situation.streets.items() if name in names}
        spreads = {name: self._outlook.spread(name) for name in streets if self._outlook.hedged}
        narrow = replace(
            situation,
            streets=streets,
            passes={name: dues for name, dues in situation.passes.items() if name in names},
            spreads={name: each for name, each in spreads.items() if each and each != CERTAIN},
            underway=[each._replace(services=kept(each.services)) for each in situation.underway],
            parked=list(map(kept, situation.parked)),
        )
        return replace(whole, situation=narrow)


def _can_run_out(fleet: Fleet) -> bool:
    refills_at_home = fleet.refill is not None and any(map(fleet.may_end_at, fleet.refill.nodes))
    goes_again = (fleet.waiting or refills_at_home) and fleet.shift is None
    return fleet.vehicles is not None and not goes_again


def _without(projection: Projection, held: Counter[str]) -> Projection:
    """Take so many vehicles of each type from the spares, and then from those that are parked."""
    situation, out = projection.situation, len(projection.situation.underway)
    types = situation.spares or [""]
    spares = {type_id: (situation.spare_of(type_id) or 0) - held[type_id] for type_id in types}
    kept = list(range(len(situation.parked)))
    for place, type_id in reversed(list(enumerate(situation.types_parked))):
        if spares[type_id] < 0:
            spares[type_id] += 1
            kept.remove(place)
    fewer = replace(
        situation,
        parked=[situation.parked[place] for place in kept],
        parked_types=[situation.parked_types[place] for place in kept if situation.parked_types],
        spare=sum(spares.values()),
        spares=spares if situation.spares else {},
    )
    parked = projection.current[out:]
    return replace(
        projection,
        situation=fewer,
        current=[*projection.current[:out], *(parked[place] for place in kept)],
        stood_down=[order for place, order in enumerate(parked) if place not in kept],
    )
