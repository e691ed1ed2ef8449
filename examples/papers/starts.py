"""The two halves of `vnd`, which otherwise keeps the better of them."""

from stormroute.plugins import GrittingProblem, Route


class Savings:
    understands = ("types", "passes", "rounds", "shift")

    def plan(self, problem: GrittingProblem) -> list[Route]:
        return problem.solve("savings")


class Insertion:
    understands = ("types", "passes", "rounds", "shift")

    def plan(self, problem: GrittingProblem) -> list[Route]:
        return problem.solve("insertion")
