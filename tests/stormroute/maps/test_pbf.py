import pytest

from stormroute.errors import InputError
from stormroute.formats import limits
from stormroute.maps.readers.pbf import enforce_limits
from tests.support.parsers import pbfs


def test_nodes_are_counted_exactly_with_and_without_compression(load, tmp_path, monkeypatch):
    for data in pbfs(tmp_path):
        monkeypatch.setattr(limits, "OSM_NODES", limits.OSM_NODES._replace(most=9))
        assert len(load(data).scenario.streets) >= 5
        monkeypatch.setattr(limits, "OSM_NODES", limits.OSM_NODES._replace(most=8))
        with pytest.raises(InputError, match="more than 8 OpenStreetMap nodes"):
            enforce_limits(data, "town")


@pytest.mark.parametrize("name", ["UNPACKED_PBF", "PBF_BLOCKS", "MAP_LINES", "MAP_POINTS"])
def test_a_file_past_a_limit_is_refused(load, tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=2))
    for data in pbfs(tmp_path):
        with pytest.raises(InputError, match="more than 2 "):
            load(data)


def test_a_truncated_file_is_refused(load, tmp_path):
    for data in pbfs(tmp_path):
        with pytest.raises(InputError, match="truncated or damaged"):
            load(data[:-7])


@pytest.mark.parametrize("damaged", [b"no_left\0turn", b"\0o_left_turn", b"no_left_tur\0"])
def test_a_nul_in_a_tag_is_refused_before_it_can_crash_osmium(load, tmp_path, damaged):
    _, uncompressed = pbfs(tmp_path)
    with pytest.raises(InputError, match="truncated or damaged"):
        load(uncompressed.replace(b"no_left_turn", damaged))
