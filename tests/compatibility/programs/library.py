"""Uses the Python API as the manual of release 0.1.0 describes it, and prints what it finds.

python library.py SCENARIO FOLDER
"""

import json
import sys
import threading
import warnings
from pathlib import Path

import msgpack
from msgspec.structs import replace

import metronome
import stormroute
from stormroute.errors import InputWarning
from stormroute.plugins import GrittingProblem, Moment


class Borrowed:
    """Hands in the plan of a built-in method, and counts a second's work for it."""

    def plan(self, problem: GrittingProblem):
        routes = problem.solve("savings")
        problem.steps = 100_000_000
        return routes


class AtOnce:
    def start_at(self, moment: Moment):
        return None if moment.computing else moment.now


warnings.simplefilter("error", InputWarning)
path, folder = map(Path, sys.argv[1:])
scenario = stormroute.read(path)
found = {"streets": len(scenario.streets), "depot": scenario.fleet.depot}

times = []
result = stormroute.run(
    scenario,
    strategy="buffered",
    planner="vnd",
    window=4,
    compute=1,
    out=folder,
    progress=lambda now, end: times.append((now, end)),
)
found["run"] = [result.cost, result.costs.timing, result.vehicles, result.overtimes, times[-1]]
found["legs"] = [(leg.origin, leg.target, leg.refill) for leg in result.routes[0].legs]
found["stored"] = json.loads((folder / "result.json").read_text()) == result.to_dict()

with (folder / "journal.msgpack").open("rb") as file:
    header, *rounds = (record for _, record in msgpack.Unpacker(file))
recording = metronome.read_journal(folder / "journal.msgpack")
found["journal"] = [header["journal"], header["closing"], len(rounds) == len(recording.rounds)]

dearer = replace(scenario, fleet=replace(scenario.fleet, fixed_cost=50))
planned = stormroute.solve(dearer, method="vnd", hindsight=True, cancel=threading.Event())
found["solve"] = [planned.cost, planned.costs.fixed, planned.computations, planned.lower_bound]

own = stormroute.run(scenario, planner=Borrowed, strategy=AtOnce, window=4)
found["plug-ins"] = [own.cost, [(each.start, each.end) for each in own.computations]]

try:
    stormroute.run(scenario, strategy="sometimes")
except stormroute.InputError as error:
    found["refusal"] = isinstance(error, ValueError)

print(json.dumps(found))
