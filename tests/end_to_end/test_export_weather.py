"""Exporting a night of real weather: one that comes, a false alarm, and one spent at home."""

import csv
import json
from xml.etree import ElementTree

import pytest

import stormroute
from stormroute.cli.finished import export
from tests.support.examples import TWO_FORECASTS
from tests.support.verdicts import changed
from tests.support.weather_nights import saved

FORMATS = ("cards", "gpx", "geojson", "csv", "turns")
PLACED = {"crs": "+proj=tmerc +lat_0=45.5 +lon_0=-73.6 +datum=WGS84", "seconds_per_unit": 60}
WITHDRAWN = {"weather.forecasts.1.members": [[None, None]], "weather.actual.0": None}


def night(folder, changes, play=stormroute.run):
    scenario = changed(json.loads(TWO_FORECASTS.read_text()), PLACED | changes)
    play(saved(scenario, folder), effort=0.05, out=folder / "night")
    return folder / "night"


def exported(folder):
    for form in FORMATS:
        export(folder, str(folder / form), form)
    return {form: (folder / form).read_text("utf-8-sig") for form in FORMATS}


def counts(files):
    """The routes in the cards and the GPX, and the steps in the GeoJSON and the sheet."""
    return (
        files["cards"].count('<article class="card">'),
        len(ElementTree.fromstring(files["gpx"]).findall("{*}trk")),
        len(json.loads(files["geojson"])["features"]),
        len(files["csv"].splitlines()) - 1,
    )


@pytest.mark.parametrize(
    ("play", "changes", "start", "cost"),
    [
        (stormroute.run, {}, "02:40:00", 1),
        (stormroute.run, {"weather.actual.0": 170}, "02:40:00", 1 + 10),
        (stormroute.run, {"weather.actual.0": None}, "02:40:00", 1),
        (stormroute.solve, {}, "01:50:00", 1 + 30),
    ],
)
def test_every_format_has_the_route_and_a_pass_has_its_cost(tmp_path, play, changes, start, cost):
    files = exported(night(tmp_path, changes, play))
    assert counts(files) == (1, 1, 2, 2)
    first, _ = csv.DictReader(files["csv"].splitlines())
    assert (first["street"], first["start"], float(first["cost"])) == ("up", start, cost)
    assert start in files["turns"]


def test_a_night_at_home_gives_sound_files_with_no_routes(tmp_path):
    folder = night(tmp_path, WITHDRAWN)
    with pytest.warns(stormroute.InputWarning, match="no vehicle goes out, so the file has no"):
        files = exported(folder)
    assert (counts(files), len(files["turns"].splitlines())) == ((0, 0, 0, 0), 1)
    with pytest.warns(stormroute.InputWarning, match="no vehicle goes out, so no file is written"):
        export(folder, f"{tmp_path}/drivers/", "gpx")
    assert not (tmp_path / "drivers").exists()
