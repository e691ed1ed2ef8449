"""The release's flags, variables, metrics, messages and Python names are all still there."""

import re

import pytest

from tests.compatibility.surface import PARTS, RELEASE
from tests.support.outside import ROOT


def subject(fact):
    return fact.partition(": ")[0]


@pytest.mark.parametrize("part", PARTS)
def test_nothing_is_taken_away_and_nothing_more_is_required(part):
    then = set((RELEASE / "surface" / f"{part}.txt").read_text().splitlines())
    now = set(PARTS[part]())
    lost = sorted(fact for fact in then - now if ": requires " not in fact)
    assert not lost, "\n".join(["The release offered these:", *lost])
    known = set(map(subject, then))
    demands = sorted(f for f in now - then if ": requires " in f and subject(f) in known)
    assert not demands, "\n".join(["These need a default:", *demands])


def test_compose_still_reads_its_variables():
    then = "BROKER_PORT COMPUTE EFFORT GRAFANA_PORT NAME PACE PASSWORD PLANNER PROMETHEUS_PORT"
    then += " SCENARIO SCENARIOS SEED STRATEGY WAITING WINDOW"
    now = re.findall(r"\$\{STORMROUTE_(\w+)", (ROOT / "compose.yaml").read_text())
    assert not set(then.split()) - set(now)
