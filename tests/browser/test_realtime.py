import re

import numpy as np
from playwright.sync_api import expect

from sohp import bhp_filter, hp_filter, ohp_filter, sohp_filter
from sohp.analysis import Settings, analyse, load_series, scorecard


def assert_known_on(app, date):
    y = load_series()[:date]
    results = {
        "HP": hp_filter(y),
        "bHP": bhp_filter(y, n=5),
        "OHP": ohp_filter(y),
        "SOHP": sohp_filter(y, n=3),
    }
    for name, result in results.items():
        np.testing.assert_allclose(app.lines("replay-chart")[name], np.exp(result.trend), rtol=1e-6)


def test_the_replay_plays_pauses_and_steps_on_steady_axes(visit):
    app = visit("tab=realtime&asof=2007-12&n=3&bhp_n=5")
    axes = [app.axis(name, "replay-chart") for name in ("xaxis", "yaxis")]
    assert_known_on(app, "2007-12")
    for key, label in (("ArrowRight", "Jan 2008"), ("ArrowRight", "Feb 2008"), ("ArrowLeft", "Jan 2008")):
        app.page.keyboard.press(key)
        expect(app.page.locator("#asof-date")).to_have_text(label)
    app.page.wait_for_timeout(1_000)
    assert_known_on(app, "2008-01")

    app.page.get_by_role("button", name="Play").click()
    expect(app.page.locator("#asof-date")).to_have_text(re.compile("201"), timeout=20_000)
    app.page.get_by_role("button", name="Pause").click()
    app.page.wait_for_timeout(1_000)
    assert_known_on(app, re.search(r"asof=([\d-]+)", app.page.url)[1])
    assert [app.axis(name, "replay-chart") for name in ("xaxis", "yaxis")] == axes
    assert visit(app.page.url).lines("replay-chart") == app.lines("replay-chart")


def test_the_scorecard_measures_the_papers_claim_and_can_be_flipped(visit):
    app = visit("tab=realtime&id=us-unemployment")
    score = scorecard(analyse(Settings(id="us-unemployment", flip=True)))["sohp"]
    words = f"catches {score.caught} of 8, and raises {score.false_alarms} false"
    expect(app.page.locator("#scores-verdict")).to_contain_text(words)
    app.press("Falls in recessions")
    expect(app.page.locator("#scores-verdict")).not_to_contain_text(words)


def test_a_long_replay_says_that_it_samples(visit):
    app = visit("tab=realtime&id=wti")
    expect(app.page.locator("#replay-note")).to_contain_text("The replay samples")
    expect(app.page.locator("#scores-note")).to_contain_text("an even sample")
