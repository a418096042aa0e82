import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from sohp.dashboard.tabs import TABS
from tests.harness.page import LAPTOP, PHONE


def assert_sound(app):
    found = Axe().run(app.page).response["violations"]
    grave = [each for each in found if each["impact"] in ("serious", "critical")]
    assert not grave, "\n".join(
        f"{each['id']}: {node['html'][:200]}" for each in grave for node in each["nodes"]
    )
    assert app.page.evaluate("document.documentElement.scrollWidth") == app.page.viewport_size["width"]


@pytest.mark.parametrize(
    ("size", "scheme"),
    [(LAPTOP, "light"), (LAPTOP, "dark"), (PHONE, "light")],
    ids=["light", "dark", "phone"],
)
def test_every_tab_passes_axe_and_does_not_scroll_sideways(visit, size, scheme):
    app = visit("lambda=bad&lesson=5", size, color_scheme=scheme)
    assert_sound(app)
    for tab in list(TABS.values())[1:]:
        app.press(tab.label)
        if tab.label == "Learn":
            expect(app.page.locator("#two-penalties svg").first).to_be_visible(timeout=20_000)
        assert_sound(app)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_errors_menus_and_dialogs_pass_axe(visit, scheme):
    app = visit(color_scheme=scheme)
    app.enter("#ticker", "NOTHING")
    app.page.get_by_role("button", name="File", exact=True).click()
    app.page.get_by_text("More settings").click()
    app.page.click("#downloads summary")
    assert_sound(app)
    for opener in ("[data-action=share]", "#chart-bar [data-action=table]"):
        app.page.click(opener)
        assert_sound(app)
        app.page.keyboard.press("Escape")


def test_on_a_phone_the_chart_comes_first_and_the_controls_unfold(visit):
    app = visit(size=PHONE)
    expect(app.page.locator("#trend-chart")).to_be_in_viewport(ratio=1)
    expect(app.page.locator("#ticker")).to_be_hidden()
    app.page.get_by_role("button", name="Series and settings").tap()
    app.enter("#ticker", "WALK")
    expect(app.page.locator("#title")).to_contain_text("Walk Industries")
    assert_sound(app)


def test_the_ticker_box_is_first_and_the_slider_works_from_the_keyboard(visit):
    app = visit()
    app.page.keyboard.press("Tab")
    expect(app.page.locator("#ticker")).to_be_focused()
    app.page.press("#smoothing", "End")
    expect(app.page.locator("#set-lambda")).to_have_value("100,000,000")
