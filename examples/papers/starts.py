"""The two halves of `vnd`, which otherwise keeps the better of them."""

from stormroute.plugins import GrittingProblem, Pass


class Savings:
    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        return problem.solve("savings")


class Insertion:
    def plan(self, problem: GrittingProblem) -> list[list[Pass]]:
        return problem.solve("insertion")
