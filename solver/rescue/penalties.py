"""How the search puts deadlines first, and keeps clear of them where there are delays."""

import math

import numpy as np

from solver.jit.kernels import Array
from solver.rescue.encoding import Encoded
from solver.rescue.model import GRACE
from solver.rescue.problem import Problem

_MARGIN = 2.0
"""How many times the longest delay so far a visit should be ahead of its deadline."""
_MOST_MARGIN = 1 / 3
"""As a share of the time from a call to its deadline."""


def set_penalties(encoded: Encoded) -> None:
    problem = encoded.problem
    needs = problem.needs
    # Hurrying to a deadline that is lost anyway would only hold up others.
    lost = np.array([need.missed for need in encoded.needs]) | _hopeless(problem)
    needs["deadline"][1:][lost] = math.inf
    widest = _MARGIN * encoded.longest_delay
    allowed = needs["deadline"] - needs["release"]
    needs["safe"] = needs["deadline"] - np.minimum(widest, _MOST_MARGIN * allowed)
    weight = float(np.sum(needs["priority"] * needs["people"]))
    longest = 2 * round_trips(problem).max() + needs["stay"].max()
    span = 1 + max(needs["release"].max(), problem.units["ready"].max()) + encoded.visits * longest
    # A miss outweighs any cost and risk, and risk outweighs the cost of avoiding it.
    problem.penalties[0] = (weight * (span + encoded.visits * widest), weight)


def round_trips(problem: Problem) -> Array:
    """From the depot to each need and unit and back, for the slowest unit."""
    places = np.concatenate([problem.needs["place"][1:], problem.units["place"]])
    return (problem.travel[0, places] + problem.travel[places, 0]) * problem.units["slowness"].max()


def _hopeless(problem: Problem) -> Array:
    """The needs that would be late even if every unit served nobody else."""
    needs, units, travel = problem.needs[1:], problem.units[:, np.newaxis], problem.travel
    places, slowness = needs["place"], units["slowness"]
    drive = np.minimum(travel[units["place"], places], travel[0, places]) * slowness
    spare = needs["deadline"] + GRACE - np.maximum(units["ready"], needs["release"]) - drive
    cycle = (travel[0, places] + travel[places, 0]) * slowness + needs["stay"]
    visits = np.where(spare < 0, 0, 1 + spare // np.maximum(cycle, 1e-9))
    return (visits * units["capacity"]).sum(axis=0) < needs["people"]
