"""The Chromium on PATH, driven by Playwright."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# No name resolves, so the browser cannot reach any other host.
_FLAGS = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

# Marks the body while the page has a request out or an answer to draw. The page's policy forbids eval,
# so tests wait on selectors.
_WATCH = """addEventListener("DOMContentLoaded", () => {
  if (typeof sohp === "undefined") return;
  sohp.on("asked", () => document.body.removeAttribute("data-idle"));
  for (const name of ["complete", "refused"]) sohp.on(name, () => document.body.toggleAttribute("data-idle", sohp.view.settled));
})"""


def find() -> str | None:
    return next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def launched() -> Iterator[Browser]:
    path = find()
    if path is None:
        raise SystemExit("This needs Chromium on PATH.")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=_FLAGS) as browser:
        yield browser


def visit(page: Page, url: str) -> Page:
    page.add_init_script(_WATCH)
    page.goto(url)
    return settle(page)


def settle(page: Page) -> Page:
    page.wait_for_selector("body[data-idle]", state="attached")
    return page
