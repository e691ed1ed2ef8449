import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest

from stormroute.kinds.registry import replay_of
from stormroute.outputs.export.cards.page import cards
from stormroute.outputs.export.files import choose_format, file_for_each_trip
from stormroute.outputs.export.trips import Export, trips_of
from stormroute.outputs.export.turns import turns
from stormroute.outputs.replay.clock import clock_from
from stormroute.runtime.run_folder import read_run
from tests.compatibility.record import RELEASE
from tests.support.browser import chromium
from tests.support.drives import CROSS, CROSS_ROADS, drive
from tests.support.winter_service import service_night

HOSTILE = '</svg></td><img src=x onerror="alert(1)"><script>alert(1)</script>{{ 7 }}&amp;'
A4_WIDTH, A4_HEIGHT = 718, 1046  # Pixels, within the margins.


def exported(folder):
    replay = replay_of(read_run(folder))
    return Export(folder, replay, clock_from(replay.start), trips_of(replay))


def test_cards_fit_a4_and_names_stay_text(tmp_path):
    roads = CROSS_ROADS | {"o n": HOSTILE, "o s": "W" * 150}
    export = drive(CROSS, roads, "w" + " o n* o s* o e* o w" * 5, truck=f"<i>{'v' * 60}")
    (path := tmp_path / "cards.html").write_bytes(cards(replace(export, trips=export.trips * 2)))
    with chromium() as browser:
        page = browser.new_page(offline=True, viewport={"width": A4_WIDTH, "height": A4_HEIGHT})
        page.goto(path.as_uri())
        page.emulate_media(media="print")
        assert page.locator("script, img, i").count() == 0
        assert page.locator("tbody b bdi").nth(1).text_content() == HOSTILE
        spills = "all => all.filter(each => each.scrollWidth > each.clientWidth + 1).length"
        assert page.locator("html, td, th, dd, h1, h2").evaluate_all(spills) == 0
        sheets = page.locator("section").evaluate_all(
            """all => all.map(sheet => [
                sheet.offsetHeight,
                ...["svg .number text", "td.number"].map(selector =>
                    [...sheet.querySelectorAll(selector)].map(each => +each.textContent)),
            ])"""
        )
        printed = page.pdf(prefer_css_page_size=True)
    assert max(height for height, _, _ in sheets) <= A4_HEIGHT
    assert len(re.findall(rb"/Type /Page\b", printed)) == len(sheets) > 4
    assert all(sorted(on_map) == rows for _, on_map, rows in sheets if rows)
    assert [number for _, _, rows in sheets for number in rows] == [*range(1, 18)] * 2


def test_a_card_has_its_trucks_figures(tmp_path):
    export = exported(service_night(tmp_path / "night"))
    files = file_for_each_trip(export, choose_format(None, Path("a.HTML")), Path())
    assert list(files) == [Path("big-1.html"), Path("small-1.html")]
    figures = dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", files[Path("big-1.html")].decode()))
    assert figures == {
        **{"From": "Depot north (High Street)", "Time out": "14 min", "Refill at": "23:59"},
        **{"Leave": "Fri 15 Jan 23:55", "Finish": "Sat 16 Jan 00:09"},
        **{"Treated": "8.0 km", "Driven in all": "8.0 km", "Salt": "8 of 8"},
    }


@pytest.mark.parametrize(
    ("name", "words"),
    [("night", "Finish at the depot"), ("flood", "Collect 73 people at"), ("week", "service off")],
)
def test_each_kind_of_stored_run_has_cards_and_the_same_lines_as_a_sheet(name, words):
    export = exported(RELEASE / "finished" / name)
    page, sheet = cards(export).decode(), turns(export).decode("utf-8-sig")
    assert page.count("<article") == len(export.trips)
    assert page.count('<td class="number">') == len(list(csv.DictReader(sheet.splitlines())))
    assert words in sheet


def test_a_name_is_no_formula_in_the_sheet():
    sheet = turns(drive(CROSS, {"w o": "=1+1"}, "w o*")).decode("utf-8-sig")
    assert sheet.splitlines()[1] == "v1,1,06:00:00,Head east along =1+1,'=1+1,200,on,"


def test_a_night_with_nothing_to_do_says_so():
    assert b"No vehicle goes out" in cards(replace(drive(CROSS, CROSS_ROADS, "w o"), trips=[]))
