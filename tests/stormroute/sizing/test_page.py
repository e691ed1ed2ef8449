from pathlib import Path
from xml.etree import ElementTree

import pytest

import stormroute
from stormroute.cli.fleet import fleet
from stormroute.sizing.page import check_out, file_for
from tests.support.browser import chromium
from tests.support.fleets import star, studied

NAME = "<script>alert(1)</script> & \x07co"


def test_the_terminal_has_real_units_and_the_advice(tmp_path, capsys):
    prices = {"currency": "£", "hour": 60, "call_out": 100}
    path = star(tmp_path, prices=prices, seconds_per_unit=60, start="2027-01-15T23:00:00+01:00")
    fleet(path, sizes="1", effort=0.02, workers=1)
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == [
        "Trucks  Out  Cost  Money  Hours  On time          Finished",
        "1 *       1   135   £180    1.3    50.0%  Sat 16 Jan 00:10",
    ]
    assert lines[-2:] == [
        "A larger fleet may do better. Leave out --sizes to find out.",
        "* Recommended: 1 truck, since 50.0% of the work is on time.",
    ]


def test_names_stay_text_and_nothing_is_cut_off(tmp_path):
    findings = studied(star(tmp_path, name=NAME), breakdown="5")
    drawing = ElementTree.fromstring(file_for(findings, Path("plot.svg")))
    assert "<script>alert(1)</script> &" in "".join(drawing.itertext())
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 688, "height": 1000})  # A4, less its margins.
        page.set_content(file_for(findings, Path("page.html")))
        page.emulate_media(media="print")
        assert NAME.replace("\x07", "\ufffd") in page.text_content("h1")
        assert page.text_content("#advice") == findings.advice.sentence()
        assert page.evaluate("[document.scripts.length, document.body.scrollWidth]") == [0, 688]


@pytest.mark.parametrize("name", ["plot.png", "star.json/plot.svg", "town.svg"])
def test_a_bad_out_is_refused_before_planning(tmp_path, name):
    star(tmp_path)
    with pytest.raises(stormroute.InputError, match="--out"):
        check_out(tmp_path / name, tmp_path / "town.svg")
