import json
import random
import re
import zlib
from base64 import b64encode
from importlib.resources import files

import pytest
from playwright.sync_api import expect

from stormroute import run, solve
from tests.support.browser import chromium, opened
from tests.support.command import refusal, stormroute
from tests.support.examples import MARKET_WEEK, TWO_CALLS
from tests.support.nights import FORMULA, MARKUP, night
from tests.support.towns import GONE
from tests.support.winter_service import service_night


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def report(*folders):
    done = stormroute("report", *folders, "--start", "22:30")
    page = folders[0] / "report.html"
    assert (done.returncode, done.stdout, done.stderr) == (0, f"{page}\n", "")
    return page


def click_map(page, *point):
    x, y = page.evaluate("point => player.view.onScreen(point)", point)
    page.click("#traffic", position={"x": x, "y": y})


def painted(page, *point):
    read = "p => [...player.painter.below.getImageData(...player.view.onScreen(p), 1, 1).data]"
    return bytes(page.evaluate(read, point)[:3]).hex()


def test_a_report_plays_scrubs_and_tells_stories_offline(browser, tmp_path):
    folder = night(tmp_path / "night", {"name": MARKUP})
    assert json.loads((folder / "result.json").read_text())["cost"] == 15
    with opened(browser, report(folder)) as page:
        expect(page.locator(".lead dd")).to_have_text("15.00")
        expect(page.locator("h1")).to_have_text(MARKUP)
        expect(page.locator(".credit")).to_have_text("© OpenStreetMap contributors")
        expect(page.locator(".js-plotly-plot")).to_have_count(4)
        expect(page.locator("#clock")).to_have_text("22:30:00")
        expect(page.locator("#story h3")).to_have_text("Trucks")

        page.get_by_role("button", name="Play").click()
        expect(page.locator("#clock")).not_to_have_text("22:30:00")
        page.get_by_role("button", name="Pause").click()

        page.fill("#scrub", "750")
        expect(page.locator("#clock")).to_have_text("22:39:00")
        expect(page.locator("#legend b")).to_have_text(["0", "1", "0", "1", "1"])
        assert (painted(page, 1.5, 0), painted(page, 3.5, 1)) == ("3f9dff", "ff9526")

        click_map(page, 1.8, 2.4)  # Two fifths of the way home.
        expect(page.locator("#story h3")).to_have_text("v1")
        expect(page.locator("#story")).to_contain_text(f"22:30:00Grit {MARKUP}")
        click_map(page, 3.5, 1)
        expect(page.locator("#story h3")).to_have_text(FORMULA)
        page.get_by_text("v1 grits it, 1 min 0 s late").click()
        expect(page.locator("#clock")).to_have_text("22:33:00")
        assert painted(page, 3.5, 1) == "62708d"

        page.fill("#find", "script")
        page.click("#story .line")
        expect(page.locator("#story h3")).to_have_text(MARKUP)
        expect(page.locator("#story b, header b")).to_have_count(0)


def test_runs_are_compared_on_a_narrow_screen(browser, tmp_path):
    unplaced = dict.fromkeys(["nodes", "storm", "crs", "credit"], GONE)
    first = night(tmp_path / "<b>a&amp;b", {"fleet.fixed_cost": 15})
    second = night(tmp_path / "plan", unplaced, solve)
    with opened(browser, report(first, second), width=380) as page:
        expect(page.locator("tr", has_text="cheapest").locator("td")).to_have_text(
            ["100.0%", "0.0%"]
        )
        expect(page.locator("#comparison .legendtext").nth(4)).to_have_text("<b>a&amp;b")
        page.select_option("#run", "plan")
        expect(page.locator(".contrast tr", has_text="Cost").locator("td")).to_have_text(
            ["30.00", "15.00", "\N{MINUS SIGN}15.00"]
        )
        expect(page.locator(".credit:visible")).to_contain_text("not a real map")
        expect(page.locator("#charts .js-plotly-plot")).to_have_count(2)
        assert page.evaluate("document.documentElement.scrollWidth") == 380


def test_a_service_is_shown_by_type_and_priority_and_each_run_by_its_own_clock(browser, tmp_path):
    first = service_night(tmp_path / "first", big=MARKUP, main="<i>main")
    second = service_night(tmp_path / "second", {"start": "2027-01-16T04:00:00Z"}, big=MARKUP)
    assert stormroute("report", first, second).returncode == 0
    with opened(browser, first / "report.html", width=380) as page:
        expect(page.locator("#replay-title")).to_contain_text(
            "Starts at 23:55 on Fri 15 Jan 2027 (UTC-05:00)."
        )
        names = ["<i>main", "side", "(no priority)", MARKUP, "small", "spare"]
        expect(page.locator(".breakdowns:visible tbody th")).to_have_text(names)
        expect(page.locator("#charts .legendtext", has_text="<i>main")).to_have_count(1)
        page.fill("#scrub", "500")
        expect(page.locator("#clock")).to_have_text("Sat 16 Jan 00:02:00")
        expect(page.locator("#legend li").nth(1)).to_have_text("partly served1")
        page.get_by_role("button", name=f"{MARKUP}-1").click()
        expect(page.locator("#story dl")).to_contain_text(f"Type{MARKUP}DepotnorthCapacity4")

        page.select_option("#run", "second")
        expect(page.locator("#clock")).to_have_text("Sat 16 Jan 04:07:00")
        row = page.locator("#compared tr", has_text="<i>main: on time")
        expect(row.locator("td")).to_have_text(["50.0%", "-"])
        expect(page.locator("table b, table i, #story b")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") == 380


def test_the_answer_comes_first_as_text_and_the_replay_works_when_used(browser, tmp_path):
    names = {"streets.0.name": MARKUP, "nodes.0.name": "<i>Yard", "kg_per_unit": 500}
    prices = {"prices": {"currency": "<b>", "km": 10, "call_out": 50}}
    folder = service_night(tmp_path / "night", names | prices, big=MARKUP, main="<i>main")
    with opened(browser, report(folder), height=720, charts=False) as page:
        first = page.locator("#overview")
        expect(first.locator(".lead dd")).to_have_text("<b>189")
        for shown in (".wide svg", ".promises", ".money", ".trucks"):
            expect(first.locator(shown)).to_be_in_viewport(ratio=0.99)
        expect(first.locator(".wide .road")).to_have_text([MARKUP])
        expect(first.locator(".wide text", has_text="<i>Yard")).to_be_visible()
        expect(first.locator(".trucks tbody th")).to_have_text([f"{MARKUP}-1", "small-1"])
        expect(first.locator("b, i, script")).to_have_count(0)

        first.locator(".trucks tbody tr").last.hover()
        big, small = first.locator(".wide .worked").all()
        expect(big).to_have_css("stroke-opacity", "0.12")
        expect(small).to_have_css("stroke-opacity", "1")

        page.fill("#scrub", "500")
        expect(page.locator("#clock")).to_have_text("22:37:00")


def test_the_page_inflates_every_kind_of_block(browser):
    draw, page = random.Random(1), browser.new_page()
    page.add_script_tag(
        content=(files("stormroute.outputs.report") / "assets/inflate.js").read_text()
    )
    unpack = "([packed, size]) => inflate(atob(packed), size).reduce((a, b) => a + ' ' + b, '')"
    repeats = b"".join(draw.randbytes(draw.randint(1, 9)) * draw.randint(1, 60) for _ in range(200))
    for text in (b"", b"salt, salt", draw.randbytes(999), repeats + repeats[-30_000:]):
        packed = b64encode(zlib.compress(text, wbits=-15)).decode()
        assert bytes(map(int, page.evaluate(unpack, [packed, len(text)]).split())) == text
    page.close()


def test_a_report_prints_on_a4_with_its_charts_straight_after_opening(browser, tmp_path):
    folder = service_night(tmp_path / "night", big="a-long-name-" * 6, main="x" * 90)
    with opened(browser, report(folder), width=703, charts=False) as page:  # A4 less its margins.
        pdf = page.pdf(prefer_css_page_size=True)
        assert re.search(rb"/MediaBox \[0 0 59[45][.\d]* 84[12]", pdf)
        page.emulate_media(media="print")
        expect(page.locator(".paper:visible .cartesianlayer")).to_have_count(3)
        expect(page.locator(".replay")).to_be_hidden()
        clipped = "cards => cards.filter(card => card.scrollWidth > card.clientWidth + 1).length"
        assert page.locator("html, .card:visible").evaluate_all(clipped) == 0


def test_a_flood_has_units_and_no_trucks(browser, tmp_path):
    run(TWO_CALLS, out=tmp_path)
    with opened(browser, report(tmp_path)) as page:
        expect(page.locator("#story h3")).to_have_text("Units")
        expect(page.locator("#legend")).to_contain_text("units out")
        expect(page.get_by_placeholder("Find a street or a unit")).to_be_visible()
        expect(page.locator(".trucks thead th").first).to_have_text("Unit")
        assert "truck" not in page.locator("main").aria_snapshot().lower()


def test_a_week_has_a_map_for_each_day_with_trips(browser, tmp_path):
    days = {day.streets: str(day.day) for day in solve(MARKET_WEEK, out=tmp_path).days}
    with opened(browser, report(tmp_path)) as page:
        expect(page.locator(".lead dd")).to_have_text("187.00")
        expect(page.locator(".js-plotly-plot")).to_have_count(3)
        expect(page.locator("#day option")).to_have_text(sorted([days[1], days[2]]))
        page.get_by_role("button", name="Day").last.click()
        expect(page.locator(".sheet:not(.other) .day")).to_have_text(f"Day {max(days.values())}")
        # Streets for other days, due today and served, then trucks out.
        counts = page.locator("#legend b")
        expect(counts).to_have_count(4)
        for streets, due, done in (2, "0201", "0020"), (1, "1101", "1010"):
            page.select_option("#day", days[streets])
            page.fill("#scrub", "1")
            expect(counts).to_have_text(list(due))
            page.fill("#scrub", "1000")
            expect(counts).to_have_text(list(done))
        click_map(page, 300, 200)
        expect(page.locator("#story h3")).to_have_text("Mill Lane")
        expect(page.locator("#story dl")).to_contain_text(f"Days{days[2]}")


def test_a_report_never_replaces_a_part_of_its_run(tmp_path):
    result = night(tmp_path / "night") / "result.json"
    before = result.read_bytes()
    assert "would overwrite" in refusal("report", result.parent, "--out", result)
    assert result.read_bytes() == before
