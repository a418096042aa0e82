"""The dashboard in a browser, as a visitor works it."""

from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, ViewportSize

PHONE = ViewportSize(width=390, height=844)
LAPTOP = ViewportSize(width=1366, height=768)
PROJECTOR = ViewportSize(width=1280, height=720)

# Marks the body once an answer is drawn and no request is out. The page's policy forbids eval, and so
# Playwright's wait_for_function, which leaves waiting on a selector.
_WATCH = """for (const [name, idle] of [["asked", false], ["complete", true], ["refused", true]]) {
  document.addEventListener(`sohp:${name}`, () => document.body.toggleAttribute("data-idle", idle));
}"""
_LINES = """(id) => Object.fromEntries(document.getElementById(id)._fullData.map(
  (line) => [line.name, Array.from(line.y)]))"""


class Dashboard:
    def __init__(self, browser: Browser, url: str, size: ViewportSize = LAPTOP, **options: Any) -> None:
        phone = size == PHONE
        context = browser.new_context(viewport=size, is_mobile=phone, has_touch=phone, **options)
        self.page = page = context.new_page()
        self.faults: list[str] = []
        self.requests: list[str] = []
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: self._note(line.text, line.type == "error"))
        page.on("request", lambda request: self._requested(request.url))
        page.add_init_script(_WATCH)
        page.goto(url)
        self.settle()

    def _note(self, fault: str, happened: bool) -> None:
        if happened:
            self.faults.append(fault)

    def _requested(self, url: str) -> None:
        self.requests.append(url)
        self._note(url, not url.startswith(("http://127.0.0.1:", "blob:", "data:", "file:")))

    def settle(self) -> None:
        self.page.wait_for_selector("body[data-idle]", state="attached")

    def expect_answer(self) -> None:
        """For an action whose request may leave a moment later."""
        self.page.evaluate("document.body.removeAttribute('data-idle')")

    def press(self, name: str, role: Any = "button") -> None:
        """Click something that changes the view."""
        self.expect_answer()
        self.page.get_by_role(role, name=name, exact=True).first.click()
        self.settle()

    def enter(self, selector: str, text: str) -> None:
        self.expect_answer()
        self.page.fill(selector, text)
        self.page.press(selector, "Enter")
        self.settle()

    def upload(self, name: str, content: bytes) -> None:
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="File", exact=True).click()
            self.page.get_by_role("button", name="Choose a file").click()
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})

    def download(self, name: str) -> Path:
        self.page.click("#downloads summary")
        with self.page.expect_download() as started:
            self.page.locator("#downloads button", has_text=name).click()
        return started.value.path()

    def drag(self, selector: str, start: float, stop: float, steps: int = 8) -> None:
        """Across the middle of an element, between two shares of its width."""
        box = self.page.locator(selector).first.bounding_box()
        assert box
        self.expect_answer()
        self.page.mouse.move(box["x"] + start * box["width"], box["y"] + box["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + stop * box["width"], box["y"] + box["height"] / 2, steps=steps)
        self.page.mouse.up()
        self.settle()

    def lines(self, chart: str = "trend-chart") -> dict[str, list[float]]:
        """What plotly has drawn, by the name of each line."""
        drawn: dict[str, list[float]] = self.page.evaluate(_LINES, chart)
        return drawn

    def axis(self, name: str, chart: str = "trend-chart") -> list[Any]:
        return list(self.page.evaluate(f"document.getElementById('{chart}')._fullLayout.{name}.range"))
