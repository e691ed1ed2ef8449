"""Slips that people make with `stormroute weather`."""

from zipfile import ZipFile

import pytest

from stormroute.errors import InputWarning
from tests.support.forecasts import converted, hourly, refused


def test_observations_given_as_a_forecast_are_pointed_out(save):
    files = [save(hourly(issue=0, t2m=[3, -1])), save(hourly(t2m=[2, -2]), "seen.csv")]
    with pytest.warns(InputWarning, match=r"seen\.csv: it has no issue time.*put --actual"):
        converted(files)


def test_a_threshold_in_fahrenheit_is_refused(save):
    message = refused(save(hourly(t2m=[3, -1])), threshold=32)
    assert message.startswith("--threshold is 32, but must be in °C")


def test_a_workbook_is_to_be_saved_as_csv(tmp_path):
    with ZipFile(path := tmp_path / "log.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
    assert refused(path) == f"{path}: this is a workbook. Save the sheet as CSV."


def test_a_log_with_no_position_has_no_distance_to_a_station(save):
    _, summary = converted(save("time,t2m\n2027-01-15T00:00Z,1\n2027-01-15T01:00Z,-1\n"))
    assert any(line.startswith("No position is given") for line in summary.forecast)
    assert not any("km away" in line for line in summary.forecast)
