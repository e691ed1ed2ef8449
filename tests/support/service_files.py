"""Scenarios that are dicts, solved as a user would: from a file, and then checked."""

import json
import warnings

import pytest

import stormroute
from stormroute.errors import InputWarning
from tests.support.outside import judge


def saved(scenario, folder):
    path = folder / "service.json"
    path.write_text(json.dumps({"format": 2, "kind": "gritting"} | scenario))
    return path


def solved(scenario, folder, method):
    """The result, which keeps every rule at the cost that it states, or None for no plan."""
    path = saved(scenario, folder)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        try:
            result = stormroute.solve(path, method=method, effort=0.05)
        except stormroute.InputError:
            return None
        assert judge(path, result.to_dict()) == pytest.approx(result.cost)
    return result


def street(ends, time=1, **keys):
    """A two-way street, named after the letters of its two ends."""
    return {"id": ends, "from": ends[0], "to": ends[1], "time": time, "two_way": True} | keys
