"""Debian's Chromium, with no network."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.outside import missing


@contextmanager
def chromium():
    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    if binary is None:
        missing("chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=binary)


@contextmanager
def opened(browser, path, width=1280, *, height=900, charts=True):
    """A page, with its charts drawn. It must log no error and ask for nothing but itself."""
    page = browser.new_page(offline=True, viewport={"width": width, "height": height})
    errors, requests = [], []
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri(), timeout=120_000)  # The cores may be busy with other tests.
    if charts:
        page.evaluate("document.querySelector('.charts')?.scrollIntoView(), window.wake && queue")
        page.evaluate("scrollTo(0, 0)")
    yield page
    page.close()
    assert (errors, requests) == ([], [path.as_uri()])
