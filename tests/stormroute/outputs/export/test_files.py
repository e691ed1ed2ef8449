from pathlib import Path

import pytest

from stormroute.kinds.registry import replay_of
from stormroute.outputs.export.files import file_for_each_trip
from stormroute.outputs.export.trips import Export, trips_of
from stormroute.outputs.replay.clock import Clock
from stormroute.runtime.run_folder import read_run
from tests.support.scoring import scored, town
from tests.support.winter_service import service_night


@pytest.mark.parametrize(
    ("big", "small", "names"),
    [
        ("big", "small", ["big-1", "small-1"]),
        ("../../6x4/big", "/", ["6x4-big-1", "type-1"]),
        ("a/b", "A b", ["a-b-1", "a-b-1~2"]),
        ("𠮷" * 70, "𠮷" * 71, ["𠮷" * 50 + "-1", "𠮷" * 50 + "-1~2"]),
    ],
)
def test_each_driver_has_a_file_in_the_folder_whatever_the_type(tmp_path, big, small, names):
    replay = replay_of(read_run(service_night(tmp_path / "night", big=big, small=small)))
    export = Export(tmp_path, replay, Clock(), trips_of(replay))
    assert list(file_for_each_trip(export, "csv", Path("out"))) == [
        Path("out", f"{name}.csv") for name in names
    ]


@pytest.mark.parametrize("types", [[], [{"id": "big"}, {"id": "small"}]])
def test_a_scored_route_names_its_own_file(tmp_path, types):
    rows = f"route,order,street\nHill 5,1,ab\n{'路' * 99},1,de\n"
    scored(tmp_path, rows, town({"types": types}), out=tmp_path / "run")
    replay = replay_of(read_run(tmp_path / "run"))
    files = file_for_each_trip(Export(tmp_path, replay, Clock(), trips_of(replay)), "csv", Path())
    assert sorted(path.name for path in files) == ["hill-5.csv", f"{'路' * 73}.csv"]


@pytest.mark.parametrize("types", [[], [{"id": "big"}, {"id": "small"}]])
def test_no_file_is_named_after_one_of_windows_devices(tmp_path, types):
    rows = "route,order,street\nAUX,1,ab\nCom10,1,de\n"
    scored(tmp_path, rows, town({"types": types}), out=tmp_path / "run")
    replay = replay_of(read_run(tmp_path / "run"))
    files = file_for_each_trip(Export(tmp_path, replay, Clock(), trips_of(replay)), "csv", Path())
    assert sorted(path.name for path in files) == ["aux_.csv", "com10.csv"]
