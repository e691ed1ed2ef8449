"""The statistics of drawn nights, over many seeds."""

import math
from collections import Counter
from itertools import pairwise
from random import Random
from statistics import correlation, fmean

import pytest

from stormroute.kinds.gritting.generate.frost import Frost

HOURS = (0, 4, 8, 11)
ISSUES = range(len(HOURS))
MEMBERS, NIGHTS = 9, 1500
HERE, NEAR, FAR = range(3)


@pytest.fixture(scope="module")
def nights():
    """Of each: the issues, and the truth."""
    frosts = (Frost(seed, [(0.1, 0.1), (0.15, 0.1), (0.9, 0.9)]) for seed in range(NIGHTS))
    return [(list(frost.forecasts(HOURS, MEMBERS)), frost.actual()) for frost in frosts]


def chance(members, place=HERE):
    return fmean(member[place] is not None for member in members)


def capped(onset):
    """Never, as a time: well after dawn."""
    return 16.0 if onset is None else onset


def mean(members, place=HERE):
    return fmean(capped(member[place]) for member in members)


def errors(nights, issue, place=HERE):
    return [capped(truth[place]) - mean(issues[issue], place) for issues, truth in nights]


@pytest.mark.parametrize("issue", ISSUES)
def test_the_truth_takes_each_rank_among_the_members_equally_often(nights, issue):
    random, ranks = Random(0), Counter()
    for issues, truth in nights:
        own, others = capped(truth[HERE]), [capped(member[HERE]) for member in issues[issue]]
        ranks[sum(other < own for other in others) + random.randint(0, others.count(own))] += 1
    even = NIGHTS / (MEMBERS + 1)
    # Chi-squared with 9 degrees of freedom is above 27.9 once in a thousand.
    assert sum((ranks[rank] - even) ** 2 / even for rank in range(MEMBERS + 1)) < 27.9


def test_frost_comes_as_often_as_its_chance_says():
    # With many members, since the share of a few is itself a noisy chance.
    fifths = {(issue, fifth): [] for issue in range(2) for fifth in range(5)}
    for seed in range(600):
        frost = Frost(seed, [(0.5, 0.5)])
        for issue, members in enumerate(frost.forecasts((0, 8), 40)):
            said = chance(members)
            fifths[issue, min(int(said * 5), 4)].append((said, frost.actual()[0] is not None))
    for cases in fifths.values():
        said, came = map(fmean, zip(*cases, strict=True))
        assert len(cases) >= 30
        assert came == pytest.approx(said, abs=3 * math.sqrt(said * (1 - said) / len(cases)))


def test_each_issue_is_sharper_than_the_one_before(nights):
    sizes = [math.sqrt(fmean(error**2 for error in errors(nights, issue))) for issue in ISSUES]
    assert all(later < 0.95 * earlier for earlier, later in pairwise(sizes))


def test_errors_persist_but_the_next_revision_cannot_be_told_from_the_last(nights):
    assert correlation(errors(nights, 0), errors(nights, 1)) > 0.5
    # Each half of the members gives one revision, so that no member's noise is in both.
    first = [mean(issues[1][:4]) - mean(issues[0]) for issues, _ in nights]
    second = [mean(issues[2]) - mean(issues[1][4:]) for issues, _ in nights]
    assert abs(correlation(first, second)) < 3 / math.sqrt(NIGHTS)


def test_errors_are_more_alike_nearby_than_across_the_town(nights):
    near, far = (correlation(errors(nights, 0), errors(nights, 0, each)) for each in (NEAR, FAR))
    assert near > far + 0.1 > 0.5


def test_there_are_false_alarms_and_frosts_against_the_odds(nights):
    cases = [(chance(issues[0]), truth[HERE] is not None) for issues, truth in nights]
    assert sum(said > 0.75 and not came for said, came in cases) > NIGHTS / 100
    assert sum(said < 0.25 and came for said, came in cases) > NIGHTS / 100


def test_hills_freeze_first_and_more_often():
    places = [(x / 4, y / 4) for x in range(5) for y in range(5)]
    pairs = []
    for frost in (Frost(seed, places) for seed in range(200)):
        by_height = sorted(zip(frost.heights, map(capped, frost.actual()), strict=True))
        pairs.append((by_height[-1][1], by_height[0][1]))
    assert sum(hill < valley for hill, valley in pairs) > 20 * sum(h > v for h, v in pairs)
    assert sum(hill < 16 for hill, _ in pairs) > 1.5 * sum(valley < 16 for _, valley in pairs)
