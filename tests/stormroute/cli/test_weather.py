import json
import subprocess
import sys

import pytest

import stormroute
from stormroute.formats.writing import write_scenario
from tests.support import command
from tests.support.forecasts import hourly, lane, location, saver

WITHOUT_EXTRAS = """
import sys
for name in "cfgrib defusedxml h5py netCDF4 networkx osmium pyogrio pyproj shapely xarray".split():
    sys.modules[name] = None
from stormroute.cli import main
main()
"""


@pytest.fixture
def night(tmp_path):
    """The arguments up to --actual, and two files of observations with frost at half past two."""
    save = saver(tmp_path)
    write_scenario(lane(), tmp_path / "town.json")
    forecast = save(location(temperature_2m=[1, -1, -1, -1]), "forecast.json")
    observed = [save(hourly(t2m=[3, 2]), "a.csv"), save(hourly(2, t2m=[1, -1]), "b.csv")]
    return ["weather", tmp_path / "town.json", forecast, "--event", "frost"], observed


@pytest.mark.parametrize("between", [[], ["--actual"]])
def test_actual_takes_several_files(night, tmp_path, between):
    arguments, (first, second) = night
    out = tmp_path / "night.json"
    summary = command.result_of(*arguments, "--actual", first, *between, second, "--out", out)
    assert summary["actual"]["first_onset"] == "2027-01-15T02:30:00+00:00"
    assert stormroute.read(out).weather.actual == (9000,)


def test_json_and_csv_need_no_extra(night, tmp_path):
    arguments, observed = night
    words = [*arguments, "--out", tmp_path / "night.json", "--actual", *observed]
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_EXTRAS, *words], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert 'Air temperature is "temperature_2m", in °C.' in done.stdout
    assert json.loads((tmp_path / "night.json").read_text())["format"] == 2


def test_no_input_is_overwritten(night):
    arguments, _ = night
    before = arguments[2].read_text()
    assert "would overwrite this file" in command.refusal(*arguments, "--out", arguments[2])
    assert arguments[2].read_text() == before
