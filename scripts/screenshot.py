"""Take the README's picture: `python -m scripts.screenshot`."""

from playwright.sync_api import ViewportSize

from tests.harness import chromium
from tests.harness.host import ROOT, hosted
from tests.harness.page import Dashboard

if __name__ == "__main__":
    with hosted(None) as host, chromium.launched() as browser:
        app = Dashboard(browser, f"{host.url}/?zoom=1988-11,2018-11", ViewportSize(width=1366, height=700))
        app.page.screenshot(path=ROOT / "docs" / "screenshot.png", full_page=True)
