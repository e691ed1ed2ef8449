"""A short, seeded version of benchmarks/fuzz.py."""

import random
from contextlib import suppress

import pytest

from tests.support.parsers import TARGETS

pytestmark = pytest.mark.filterwarnings("ignore::stormroute.errors.InputWarning")


@pytest.mark.parametrize("name", TARGETS)
def test_a_damaged_sample_is_read_or_refused_clearly(tmp_path, name):
    target, draw, refused = TARGETS[name], random.Random(0), 0
    samples = list(target.samples(tmp_path))
    if name != "journal":
        for sample in samples:
            target.parse(sample, tmp_path / "input")
    for _ in range(100):
        sample = draw.choice(samples)
        start = draw.randrange(len(sample))
        patch = draw.choice([b"", b"-", b"1e999", b"nan", b"\xff", b'"', draw.randbytes(2)])
        refused += 1
        with suppress(target.refusal):
            target.parse(sample[:start] + patch + sample[start + 2 :], tmp_path / "input")
            refused -= 1
    assert refused
