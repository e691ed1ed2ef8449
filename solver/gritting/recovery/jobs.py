"""The passes that a situation leaves to be made, one by one."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.gritting.situation import Situation
from solver.gritting.town import Due, Town
from solver.model import Drive, Pass, Street

Side = tuple[str, str | None]
"""A street, and the end from which it is served. None is either."""


class Job(NamedTuple):
    """One pass that is still to be made."""

    street: str
    number: int
    """It tells the passes of a street apart."""
    due: Due
    demand: float

    @property
    def side(self) -> Side:
        return self.street, self.due.origin

    def fits(self, way: Pass | Drive) -> bool:
        return way.street == self.street and self.due.origin in (None, way.origin)


class Jobs:
    """Passes that are struck off as they are made. Each side has its rounds in order."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._by_street: dict[str, list[Job]] = {}
        for job in jobs:
            self._by_street.setdefault(job.street, []).append(job)

    def __iter__(self) -> Iterator[Job]:
        return (job for jobs in self._by_street.values() for job in jobs)

    def take(self, way: Pass | Drive) -> Job | None:
        """Strike off the pass that serving a street in this direction makes, if one is due."""
        jobs = self._by_street.get(way.street, [])
        if job := next((job for job in jobs if job.fits(way)), None):
            jobs.remove(job)
        return job


class Needs:
    """Turns a situation into jobs, and back."""

    def __init__(self, town: Town) -> None:
        self.services = {each.id: each.service for each in town.streets if each.service}
        served: Iterable[Street] = (street for street in town.streets if street.service)
        self._passes = {street.id: town.passes(street) for street in served}

    def jobs(self, situation: Situation) -> list[Job]:
        return [
            Job(name, number, due, self.services[name].demand)
            for name in situation.streets
            for number, due in enumerate(situation.passes.get(name, self._passes[name]))
        ]

    def only(self, situation: Situation, jobs: Sequence[Job]) -> Situation:
        """The situation with only these passes left."""
        return replace(
            situation,
            streets={job.street: situation.streets[job.street] for job in jobs},
            passes={
                name: sorted(dues, key=lambda due: due.round)
                for name, dues in dues_by_street(jobs).items()
                if len(dues) < len(self._passes[name])
            },
        )


def dues_by_street(jobs: Iterable[Job]) -> Mapping[str, Sequence[Due]]:
    dues: dict[str, list[Due]] = {}
    for job in jobs:
        dues.setdefault(job.street, []).append(job.due)
    return dues


def earliest_rounds(chosen: Sequence[Job], every: Iterable[Job]) -> list[Job]:
    """As many passes of each side as were chosen. Passes belong to rounds in order of time."""
    sides: dict[Side, list[Job]] = {}
    for job in every:
        sides.setdefault(job.side, []).append(job)
    counts = Counter(job.side for job in chosen)
    return [job for side, count in counts.items() for job in sides[side][:count]]
