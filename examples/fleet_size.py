"""Each size of fleet on a calm night, and with the worst of its trucks to lose.

python fleet_size.py SCENARIO BREAKDOWN_TIME SIZE...
"""

import json
import sys
import tempfile
from pathlib import Path

import stormroute

town, breaks_at, *sizes = sys.argv[1:]


def night(trucks: int, broken: int) -> tuple[float, float, int]:
    """The cost, when the last truck stops, and how many streets are left. 0 breaks no truck."""
    breakdown = {"kind": "breakdown", "time": float(breaks_at), "vehicle": f"v{broken}"}
    changes = {"incidents": [breakdown] if broken else []}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "what-if.json")
        path.write_text(json.dumps({"base": str(Path(town).resolve()), **changes}))
        result = stormroute.run(path, vehicles=trucks).to_dict()
    ends = [route["legs"][-1]["end"] for route in result["routes"]]
    return result["cost"], max(ends, default=0), len(result["unserved"])


print("trucks  calm cost  last home  worst cost  last home  unserved")
for trucks in map(int, sizes):
    (calm, calm_home, _), *bad = (night(trucks, broken) for broken in range(trucks + 1))
    cost, home, left = map(max, zip(*bad, strict=True))
    print(f"{trucks:6} {calm:10,.0f} {calm_home:10,.0f} {cost:11,.0f} {home:10,.0f} {left:9}")
