import errno
import json
import os

import pytest

from stormroute.errors import InputError, RunError
from stormroute.formats.writing import write_atomically, write_scenario
from tests.support.outside import judge, needs_unix
from tests.support.towns import town, town_json


def test_a_written_scenario_is_whole_and_keeps_an_empty_service(read, tmp_path):
    changes = {"streets.2.service": {}, "streets.0.service.window": [1, 2]}
    read(town_json(changes), "map.json")
    write_scenario(read('base = "map.json"'), tmp_path / "new" / "out.json")
    assert json.loads((tmp_path / "new" / "out.json").read_bytes()) == town(changes)


def test_the_judge_reads_a_written_scenario(read, tmp_path):
    write_scenario(read(town_json({"fleet.capacity": 12})), tmp_path / "out.json")
    drives = [("s1", "depot", "mill", 0, 3), ("s2", "mill", "church", 3, 7)]
    drives.append(("s3", "church", "depot", 7, 12))
    keys = ("street", "from", "to", "start", "end")
    legs = [dict(zip(keys, drive, strict=True), served=drive[0] != "s3") for drive in drives]
    # 12 of driving. The front reaches s1 at 1.5 and s2 at 4, so they are 1.5 and 1 early.
    result = {"cost": 14.5, "vehicles": 1, "routes": [{"vehicle": "v1", "legs": legs}]}
    assert judge(tmp_path / "out.json", result) == pytest.approx(14.5)


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_atomically(tmp_path / "out", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RunError, match=r"out: the file cannot be written \(No space"):
        write_atomically(tmp_path / "out", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@needs_unix
def test_a_replaced_file_keeps_its_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_atomically(link, "new")
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path, "new")
