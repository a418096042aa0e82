"""Take the README's picture: `python -m scripts.screenshot`."""

from tests.harness import chromium
from tests.harness.host import ROOT, hosted
from tests.harness.page import Dashboard, new_context

if __name__ == "__main__":
    with hosted(None) as host, chromium.launched() as browser:
        app = Dashboard(new_context(browser), host.url)
        app.page.screenshot(path=ROOT / "docs" / "screenshot.png")
