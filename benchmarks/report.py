"""How long a town's report takes to open in Chromium, beside another installation's."""

import shutil
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import console, outside

_MEASURES = ("first paint", "parsed", "loaded", "processor")
_TIMES = """async () => {
  const paints = new Promise((resolve) => new PerformanceObserver((seen) => {
    const [first] = seen.getEntriesByName("first-contentful-paint");
    if (first) resolve(first.startTime);
  }).observe({ type: "paint", buffered: true }));
  const first = await paints;
  const [page] = performance.getEntriesByType("navigation");
  return [first, page.domContentLoadedEventEnd, page.loadEventStart].map((ms) => ms / 1000);
}"""


def reported(command: list[str], way: str, town: Path, effort: float, folder: Path) -> Path:
    """The page of an installation's own `run` or `solve`."""
    for words in ([way, town, "--effort", effort, "--out", folder], ["report", folder]):
        done = subprocess.run([*command, *map(str, words)], capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(done.stderr)
    return folder / "report.html"


def opening(browser, path: Path) -> list[float]:
    """Seconds until each of `_MEASURES`. The last is the page's own thread's, until it loads."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.goto(path.as_uri(), timeout=300_000)
    used = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
    times = page.evaluate(_TIMES)
    page.close()
    return [*times, used["ThreadTime"]]


def timed(pages: dict[str, Path], turns: int) -> dict[str, list[float]]:
    """Medians. The pages take turns, so that other work on the machine slows them alike."""
    from playwright.sync_api import sync_playwright

    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=binary)
        rounds = [{name: opening(browser, p) for name, p in pages.items()} for _ in range(turns)]
    return {
        name: [median(times) for times in zip(*(each[name] for each in rounds), strict=True)]
        for name in pages
    }


def main(arguments: list[str] | None = None) -> None:
    flags = ArgumentParser(description=__doc__)
    flags.add_argument("--town", type=Path, help="a scenario, in place of Cambridge")
    flags.add_argument("--against", metavar="COMMAND", help="another installation's stormroute")
    flags.add_argument("--turns", type=int, default=5, help="the median of so many is shown")
    flags.add_argument("--effort", type=float, default=0.05, help="for the routes on the page")
    asked = flags.parse_args(arguments)
    town = asked.town or outside.files(["towns/cambridge.json"])[0]
    commands = {"": [sys.executable, "-m", "stormroute"]}
    commands |= {", other": [asked.against]} if asked.against else {}
    with TemporaryDirectory() as folder:
        pages = {
            way + whose: reported(command, way, town, asked.effort, Path(folder, way + whose))
            for way in ("run", "solve")
            for whose, command in commands.items()
        }
        pages["empty page"] = Path(folder, "empty.html")
        pages["empty page"].write_text("<h1>Nothing</h1>")
        seconds = timed(pages, asked.turns)
    table = console.Table("seconds", *_MEASURES)
    for name, own in seconds.items():
        table.row(name, *(f"{each:.2f}" for each in own))
        if (way := name.removesuffix(", other")) != name:
            table.row("ratio", *(f"{a / b:.2f}" for a, b in zip(seconds[way], own, strict=True)))


if __name__ == "__main__":
    main()
