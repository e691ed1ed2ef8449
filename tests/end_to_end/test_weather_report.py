import pytest
from playwright.sync_api import expect

from stormroute import run, solve
from stormroute.kinds.registry import replay_of
from stormroute.outputs.report.runs import runs_page
from stormroute.runtime.run_folder import read_run
from tests.support.browser import chromium, opened
from tests.support.frosts import BELATED, EMPTY, PATCHY, frost

CAME = [15, 74, 85, 255]


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def report(folder, **jobs):
    """A page of runs, each given as its function and its scenario."""
    for name, (job, scenario) in jobs.items():
        job(scenario, out=folder / name, effort=0.01)
    replays = {name: replay_of(read_run(folder / name)) for name in jobs}
    (folder / "report.html").write_text(runs_page(replays), "utf-8")
    return folder / "report.html"


def at(page, minutes, clock):
    page.evaluate("time => (wake(), player.seek(time))", minutes)
    expect(page.locator("#clock")).to_contain_text(clock)


def painted(page, layer, *point):
    read = f"p => [...player.painter.{layer}.getImageData(...player.view.onScreen(p), 1, 1).data]"
    return page.evaluate(read, point)


def test_the_map_shows_the_forecast_in_force_and_where_the_frost_has_come(browser, tmp_path):
    with opened(browser, report(tmp_path, patchy=(run, frost(PATCHY))), height=720) as page:
        for part in (".headlines", ".leads", ".routes figcaption"):
            expect(page.locator(part)).to_be_in_viewport(ratio=1)
        expect(page.locator(".routes figcaption")).to_contain_text("1 street treated for nothing")
        expect(page.locator("#charts figure").first.locator(".ytick")).to_have_text(
            ["Fri 22:00 · 75\N{EN DASH}100%", "Sat 00:05 · 100%", "Came", "Call-outs"]
        )

        at(page, 60, "23:00")
        expect(page.locator("#bulletin")).to_have_text(
            "Forecast of Fri 22:00: 75% to 100% chance of frost, expected Sat 01:05 to Sat 02:00."
        )
        assert 0 < painted(page, "ground", 1, 2)[3] < painted(page, "ground", 2, 0.2)[3] < 255

        at(page, 150, "00:30")
        expect(page.locator("#bulletin")).to_contain_text("Forecast of Sat 00:05")
        expect(page.locator("#bulletin")).to_contain_text("has reached 1 of 3 streets")
        assert painted(page, "ground", 1, 2) == CAME != painted(page, "ground", 3, 2)

        at(page, 210, "01:30")
        assert bytes(painted(page, "below", 3, 2)).hex() == "ff4763ff"
        expect(page.locator("#legend li", has_text="for nothing").locator("b")).to_have_text("1")
        page.fill("#find", "Mill")
        page.click("#story .line")
        expect(page.locator("#story .line span")).to_have_text(
            [
                "Forecast: 75% chance of frost, at about Sat 01:30",
                "Forecast: 100% chance of frost, at about Sat 01:35",
                "v1 grits it, not needed",
            ]
        )


def test_an_empty_night_a_plan_and_a_storm_are_compared(browser, tmp_path):
    storm = (solve, "examples/two-streets.json")
    path = report(tmp_path, empty=(run, frost(EMPTY)), plan=(solve, frost(EMPTY)), storm=storm)
    with opened(browser, path, width=380, charts=False) as page:
        expect(page.locator(".contrast tr", has_text="First truck out").locator("td")).to_have_text(
            ["none", "Sat 16 Jan 00:00", "-"]
        )
        assert page.evaluate("document.documentElement.scrollWidth") == 380
        at(page, 60, "23:00")
        expect(page.locator("#bulletin")).to_have_text("Forecast of Fri 23:00: no frost.")
        expect(page.locator("#story")).to_contain_text("No truck goes out.")
        expect(page.locator("#legend b").first).to_have_text("0")
        assert painted(page, "ground", 1, 2)[3] == 0

        page.select_option("#run", "plan")
        expect(page.locator("#bulletin")).to_contain_text("Forecast of Fri 22:00")
        expect(page.locator("#legend")).not_to_contain_text("has come")
        page.select_option("#run", "storm")
        expect(page.locator("#bulletin")).to_be_hidden()
        expect(page.locator("#weather")).to_be_hidden()


def test_the_first_screen_tells_of_passes_too_early_and_its_tables_fit(browser, tmp_path):
    night = frost((BELATED[0], (1020, 1050, 1080)))
    with opened(browser, report(tmp_path, belated=(run, night)), height=800) as page:
        expect(page.locator(".headlines")).to_contain_text("3 passes were too early.")
        expect(page.locator(".headlines")).not_to_contain_text("No salt")
        figure = page.locator("#overview .figures div", has_text="Passes too early")
        expect(figure).to_be_in_viewport(ratio=1)
        expect(page.locator("#legend")).not_to_contain_text("on time (early)")
        page.locator(".leads tbody th").first.evaluate("cell => cell.textContent = 'residential'")
        for card in (".leads", ".promises"):
            assert page.locator(card).evaluate("card => card.scrollWidth - card.clientWidth") == 0
