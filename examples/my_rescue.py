"""A rescue planner and a strategy of your own: see docs/guides/plugins.md."""

from stormroute.plugins import UNLOAD, Moment, RescueProblem, Visit


class Shuttle:
    """The most urgent first, each on a tour of its own by the unit that is free first."""

    def plan(self, problem: RescueProblem) -> list[list[Visit]]:
        units = problem.units
        routes = [[UNLOAD] for _ in units]
        free = [u.ready + problem.time(u.node, problem.depot) * u.slowness for u in units]
        for need in sorted(problem.needs.values(), key=lambda need: -need.priority):
            crew = [number for number, unit in enumerate(units) if unit.category == need.category]
            tour = problem.time(problem.depot, need.node) + problem.time(need.node, problem.depot)
            left = need.people
            while left:
                number = min(crew, key=free.__getitem__)
                people = min(left, units[number].capacity)
                routes[number] += [Visit(need.request, people), UNLOAD]
                free[number] += tour * units[number].slowness + need.service_time
                left -= people
                problem.steps += 200
        return routes


class Patient:
    """Waits for a third event, but for no longer than 60 time units."""

    def start_at(self, moment: Moment) -> float | None:
        if moment.computing:
            return None
        return moment.now if moment.events >= 3 else moment.now + 60
