"""The metrics, the report and the exports say the same of each pass."""

import csv

import pytest

from tests.support.command import stormroute
from tests.support.nights import night
from tests.support.servers import free_port, scrape


@pytest.fixture(scope="module")
def port():
    return free_port()


@pytest.mark.parametrize(
    ("curve", "label", "timing_cost"),
    [
        # Its minima are at 2 and 6, and it rises by 4 in the time from 2 to 3.
        ([[0, 4], [2, 1], [3.5, 7], [6, 1], [7, 5]], "late", 5),
        # At 0 and 4: 3 is half-way down to the second.
        ([[0, 1], [2, 5], [4, 1], [5, 3]], "early", 3),
        ([[0, 1], [1, 5], [3, 1], [5, 3]], "on time", 1),
        # A level end goes on for ever.
        ([[0, 5], [1, 1], [2, 1]], "on time", 1),
    ],
)
def test_a_street_with_a_curve_begun_at_3(tmp_path, port, curve, label, timing_cost):
    # The other street to grit, s1, takes 3 and is 2 early. This one takes 4.
    changes, name = {"streets.1.service": {"curve": curve}}, f"curve-{tmp_path.name[-1]}"
    folder = night(tmp_path / "night", changes, metrics=str(port), name=name)

    seen = scrape(port, name)
    counts = [seen[f"streets_served {timing}"] for timing in ("early", "on_time", "late")]
    assert counts == {"early": [2, 0, 0], "on time": [1, 1, 0], "late": [1, 0, 1]}[label]
    assert seen["cost timing"] == 2 + timing_cost

    assert stormroute("export", folder, "--out", tmp_path / "sheet.csv").returncode == 0
    rows = csv.DictReader((tmp_path / "sheet.csv").read_text("utf-8-sig").splitlines())
    sheet = [(row["timing"], float(row["cost"])) for row in rows]
    assert sheet == [("early", 3 + 2), (label, 4 + timing_cost), ("", 5)]

    assert stormroute("report", folder).returncode == 0
    line = "v1 grits it, on time" if label == "on time" else f"v1 grits it, 1 min 0 s {label}"
    assert f'[3.0,"{line}"]' in (folder / "report.html").read_text("utf-8")
