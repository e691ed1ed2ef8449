"""What a fleet plainly cannot do, in the service file's terms. It errs on the hopeful side."""

import math
from collections.abc import Iterator, Sequence

from solver.model import Street
from solver.roads.graph import passes
from stormroute.kinds.obstacles import least_trip
from stormroute.kinds.reach import Reach
from stormroute.maps.service.fleet import Group
from stormroute.maps.service.model import Rank, RoadService
from stormroute.maps.service.timing import Onsets, by_priority, due
from stormroute.maps.service.units import time_text
from stormroute.maps.service.workload import Workload, earliest_finish, workload
from stormroute.outputs.replay.clock import clock_from
from stormroute.scenario import Scenario

_USUAL_SLACK = 1.3  # Few plans take less than this many times the spreading and refills alone.


class Outlook:
    """`reaches` has one for each of the `trucks`."""

    def __init__(
        self,
        service: RoadService,
        scenario: Scenario,
        trucks: Sequence[Group],
        reaches: Sequence[Reach],
        weather: Onsets,
    ) -> None:
        self._fleet, self._trucks, self._reaches = scenario.fleet, trucks, reaches
        self._onsets, self._clock = weather.times, clock_from(scenario.start)
        ranked = by_priority(scenario.streets)
        self._ranked = {rank: ranked[rank.name] for rank in service.ranks if rank.name in ranked}
        self._whole = Workload()
        for rank, streets in self._ranked.items():
            self._whole = self._whole.plus(workload(streets), rank.promise.rounds)
        self._refills = service.refill_time is not None

    def faults(self) -> Iterator[str]:
        """Why no plan exists."""
        whole, counted = self._whole, all(each.count for each in self._trucks)
        held = sum((each.count or 0) * each.kind.load for each in self._trucks)
        if counted and not self._refills and whole.kg > held:
            yield (
                f"the streets need {whole.kg / 1000:,.1f} t, but the trucks hold "
                f"{held / 1000:,.1f} t. Let them refill (refills.at), or raise count or load."
            )
        if earliest_finish(whole, self._fleet) == math.inf:
            hours = sum((each.count or 0) * each.kind.hours for each in self._trucks)
            yield (
                f"the trucks cannot finish in their hours. They have {time_text(hours)} between "
                f"them, but {whole.metres / 1000:,.0f} km of spreading takes "
                f"{time_text(whole.seconds)}, before any refills. Raise count, shift or back_by, "
                "or treat fewer streets."
            )
        if all(math.isfinite(each.kind.hours) for each in self._trucks):
            for streets in self._ranked.values():
                yield from filter(None, map(self._too_far, streets))

    def _too_far(self, street: Street) -> str | None:
        trips = [
            (trip - each.kind.hours, trip, each.kind.hours, each.kind.key)
            for each, reach in zip(self._trucks, self._reaches, strict=True)
            if (trip := least_trip(reach, street, None)) is not None
        ]
        over, trip, hours, key = min(trips, default=(0.0, 0.0, 0.0, ""))
        if over <= 0:
            return None
        return (
            f"to treat {street.label} and come back takes at least {time_text(trip)}, but {key} "
            f"may be out for {time_text(hours)}. Raise its shift or back_by, or add a nearer depot."
        )

    def doubts(self) -> Iterator[str]:
        """Promises that will be broken, and hours that will hardly do."""
        for rank in self._ranked:
            if sentence := self._too_much(rank) or self._too_late(rank):
                yield f'the promise for "{rank.name}" cannot be kept: {sentence}'
        slack = self._whole._replace(seconds=_USUAL_SLACK * self._whole.seconds)
        if earliest_finish(slack, self._fleet) == math.inf:
            yield (
                "spreading and refills take most of the trucks' hours, so solve may find no plan "
                "that also gets them between streets. If so, raise count, shift or back_by."
            )

    def _too_much(self, rank: Rank) -> str | None:
        """Whether the work that falls due by the end of its first or last round takes longer."""
        promise = rank.promise
        first = due(promise, max(self._onsets[street.id] for street in self._ranked[rank]))
        if first is None:
            return None
        for limit in dict.fromkeys((first, first + (promise.rounds - 1) * promise.every)):
            work = self._due_by(limit)
            finish = earliest_finish(work, self._fleet)
            # A pass is on time if it starts on time.
            longest = max(street.service_time for street in self._ranked[rank])
            if finish is not None and finish > limit + longest + 1:
                return (
                    f"{work.metres / 1000:,.1f} km are due by {self._clock.moment(limit)}, but "
                    f"spreading and refills alone last until {self._clock.moment(finish)}. "
                    "Add trucks, or promise less."
                )
        return None

    def _due_by(self, limit: float) -> Workload:
        return workload(
            street
            for rank, streets in self._ranked.items()
            for street in streets
            if (first := due(rank.promise, self._onsets[street.id])) is not None
            for round in range(rank.promise.rounds)
            if first + round * rank.promise.every <= limit
        )

    def _too_late(self, rank: Rank) -> str | None:
        late = [
            (arrival, street.label)
            for street in self._ranked[rank]
            if (limit := due(rank.promise, self._onsets[street.id])) is not None
            and (arrival := self._arrival(street)) > limit + 1
        ]
        if not late:
            return None
        arrival, label = max(late)
        return (
            f"no truck can get to {len(late):,} of its streets in time. The earliest at {label} "
            f"is {self._clock.moment(arrival)}. Start sooner or nearer, or promise less."
        )

    def _arrival(self, street: Street) -> float:
        arrivals = (
            reach.kind.fleet.available + reach.kind.fleet.slowness * reach.outward[way]
            for way in passes(street)
            for reach in self._reaches
            if way in reach.outward and reach.kind.id not in street.barred
        )
        return min(arrivals, default=0.0)
