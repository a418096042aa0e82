import pytest
from playwright.sync_api import expect

from sohp.dashboard.lessons import LESSONS
from tests.harness.page import PROJECTOR


@pytest.mark.parametrize("number", range(1, len(LESSONS) + 1))
def test_each_lesson_sets_up_the_page_with_no_source(visit, yahoo, number):
    lesson = LESSONS[number - 1]
    yahoo.behave("down")
    app = visit("tab=learn&id=wti&lambda=5")
    app.press(f"{number}. {lesson.title} {lesson.about}", "link")
    expect(app.page.locator("#lesson")).to_contain_text(lesson.question)
    assert app.page.url.endswith(f"?{lesson.view.to_query()}&lesson={number}")
    expect(app.page.locator(".panel.open .chart.main .scatterlayer .trace").first).to_be_attached()
    expect(app.page.locator(".panel.open .chart.main")).to_be_in_viewport(ratio=1)


def test_learn_renders_its_formulas_and_says_when_the_table_cannot_be_recomputed(visit, yahoo):
    yahoo.behave("down")
    app = visit("tab=learn")
    expect(app.page.locator("#methods mjx-container[display] svg")).to_have_count(4, timeout=20_000)
    expect(app.page.locator("#paper-table")).to_contain_text("recomputing them needs Yahoo", timeout=20_000)


def test_speed_races_three_methods_twice(visit):
    app = visit("tab=speed")
    for chart in ("whole-chart", "step-chart"):
        assert list(app.lines(chart)) == ["Direct inverse", "Paper's recursion", "Linear-time engine"]
    expect(app.page.locator("#stages")).to_contain_text("SOHP (n = 4)")


def test_present_hides_the_controls_and_enlarges_the_type_until_escape(visit):
    app = visit(size=PROJECTOR)
    app.press("Present")
    expect(app.page.locator("aside")).to_be_hidden()
    expect(app.page.locator("#trend-chart .xtick text").first).to_have_css("font-size", "21px")
    expect(app.page.locator("#trend-chart")).to_be_in_viewport(ratio=1)
    app.page.get_by_role("button", name="Settings", exact=True).click()
    app.enter("#set-lambda", "50")
    expect(app.page.locator("#shown-lambda")).to_have_text("λ = 50")
    app.page.keyboard.press("Escape")
    expect(app.page.locator("header")).to_be_visible()
    expect(app.page.locator("aside")).to_be_visible()
