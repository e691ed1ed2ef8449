import pytest

from stormroute.errors import InputError
from stormroute.kinds import reading
from tests.support.towns import town_json

PAST = {
    "json lists": (lambda: '{"a":' + "[" * 100_000, "32 levels"),
    "json, just": (lambda: '{"a":' + "[" * 32 + "]" * 32 + "}", "32 levels"),
    "toml lists": (lambda: "a = " + "[" * 100_000, "32 levels"),
    "toml keys": (lambda: "b = 1\n" + "a." * 100_000 + "a = 1", "32 levels"),
    "values": (lambda: '{"a":[' + "{}," * 5_000_000, "10,000,000 values"),
    "streets": (lambda: "[[streets]]\nto = 1\n" * 100_001, "100,000 streets"),
    "carp rows": (lambda: "CAPACITY: 1\n" + "1 2 1 1\n" * 102_000, "100,000 streets"),
    "nodes": (lambda: town_json({"nodes": [{}] * 100_001}), "100,000 nodes"),
    "reports": (lambda: town_json({"storm.reports": [{"speed": 1}] * 100_001}), "100,000 weather"),
    "vehicles": (lambda: town_json({"fleet.vehicles": 10_001}), "10,000 vehicles"),
}


@pytest.mark.parametrize("case", PAST)
def test_a_file_past_a_limit_is_refused_with_the_limit(refusal, case):
    content, limit = PAST[case]
    assert f"more than {limit}" in refusal(content())


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**30)
    with pytest.raises(InputError, match="more than 134,217,728 bytes"):
        reading.read(tmp_path / "huge")


def test_a_chain_of_bases_has_an_end(tmp_path):
    for number in range(20):
        (tmp_path / str(number)).write_text(f'base = "{number + 1}"')
    with pytest.raises(InputError, match="more than 16 files"):
        reading.read(tmp_path / "0")
