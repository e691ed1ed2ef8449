"""Finished runs to report and export."""

import json

import stormroute
from tests.support.towns import GONE, town

MARKUP = "</script><b>"
FORMULA = "=1+1"


def night(folder, changes=None, play=stormroute.run, **options):
    """The triangle in Montréal. v1 grits s1 from 0 to 3, s2 from 3 to 7, and is home at 12.

    A time unit is a minute. s1 is 2 early and s2 is 1 late, and each minute costs 1.
    """
    usual = {
        "seconds_per_unit": 60,
        "crs": "+proj=tmerc +lat_0=45.5 +lon_0=-73.6 +datum=WGS84 +units=km",
        "credit": "© OpenStreetMap contributors",
        "streets.0.name": MARKUP,
        "streets.0.service.window": [2, 4],
        "streets.1.name": FORMULA,
        "streets.1.service.window": [1, 2],
        "streets.1.shape": [[4, 2]],
        "streets.2.name": 'Côte, "haute"',
        "fleet.capacity": 12,
        "fleet.deadline": 12,
        "decision": {"planner": "vnd", "window": 0, "compute": 0},
    }
    document = town(
        {k: v for k, v in (usual | (changes or {})).items() if v is not GONE or k not in usual}
    )
    source = folder.with_suffix(".json")
    source.write_text(json.dumps(document))
    play(source, out=folder, **options)
    return folder
