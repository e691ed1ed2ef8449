"""Choose how many vehicles to call out, by a short cooling for each of a few sizes of fleet.

A vehicle costs as much as dozens of streets, so no single change adds or saves one with a gain.
"""

from statistics import fmean

from solver.gritting.encode.encoding import Encoded
from solver.gritting.search.segments.coolings import Cooling
from solver.gritting.search.segments.runner import Plan, Runner
from solver.gritting.search.segments.start import Starts

TRIAL, TRIALS = 0.08, 5
"""The share of the budget for trying one size of fleet, and the most sizes that are tried."""
SHORTEST_TRIAL = 5_000
"""Steps a street. A shorter trial says little, and always favours more vehicles."""
DOUBT = 0.03
"""Even a longer one does, so more vehicles must win by this share of the driving and timing."""
DRIVING_SAVED = 0.08
"""More vehicles are tried only if saving all timing costs and this much driving would pay."""
CHEAP_VEHICLE = 5
"""With a fixed cost of fewer typical streets than this, the changes themselves find the fleet."""


def cheap_vehicles(encoded: Encoded) -> bool:
    drives = encoded.problem.tasks["drive"][: len(encoded.ways)]
    return bool(_fixed_cost(encoded) < CHEAP_VEHICLE * drives.mean())


def _fixed_cost(encoded: Encoded) -> float:
    return fmean(float(view.problem.rules["fixed_cost"][0]) for view in encoded.views)


def choose_fleet(runner: Runner, starts: Starts, cooling: Cooling) -> tuple[int, Plan | None]:
    """From a first guess, walk to more vehicles or to fewer for as long as that pays.

    Returns their number, and the plan of its trial if there was one.
    """
    first, fixed_cost = starts.guess, _fixed_cost(runner.encoded)
    hurried = TRIAL * runner.expected < SHORTEST_TRIAL * len(starts.missing)
    if starts.fewest == starts.most or cheap_vehicles(runner.encoded) or hurried:
        return first, None
    tried: dict[int, Plan] = {}

    def score(vehicles: int) -> float:
        """A plan that breaks a rule counts as needing more vehicles."""
        if vehicles not in tried:
            annealer = runner.annealer(starts.routes(vehicles))
            until = min(runner.share + TRIAL, 1)
            tried[vehicles] = runner.cool(annealer, cooling, until, free_from=1)
        costs = tried[vehicles].costs
        lacking = 1 + costs.breach if costs.breach else 0
        return float(costs.total + fixed_cost * lacking)

    best = first
    score(best)
    for direction in (1, -1):
        stride = 1 + first // 30
        while len(tried) < TRIALS and runner.share < 1:
            other = min(max(best + direction * stride, starts.fewest), starts.most)
            costs = tried[best].costs
            room = costs.timing + DRIVING_SAVED * costs.driving - (other - best) * fixed_cost
            if other == best or (room < 0 and not costs.breach):
                break
            margin = DOUBT * (costs.driving + costs.timing) if other > best else 0
            if score(other) + margin >= score(best):
                break
            best, stride = other, stride + (len(tried) > 2) * (1 + best // 10)
        if best != first:
            break
    return best, tried[best]
