import numpy as np
import pytest
from statsmodels.tsa.filters.bk_filter import bkfilter
from statsmodels.tsa.filters.cf_filter import cffilter

from sohp.analysis import Settings, analyse, hamilton_filter, load_series

RIVALS = ("hamilton", "bk", "cf")


def test_hamilton_is_the_regression_on_four_lags_eight_quarters_back():
    y = load_series(id="us-gdp").to_numpy()
    lags = np.column_stack([np.ones(len(y) - 11), *(y[3 - lag : len(y) - 8 - lag] for lag in range(4))])
    trend = analyse(Settings(id="us-gdp", filters=["hamilton"])).runs["hamilton"].trend
    np.testing.assert_allclose(trend[11:], lags @ np.linalg.lstsq(lags, y[11:])[0], atol=1e-8)
    assert np.isnan(trend[:11]).all()


@pytest.mark.parametrize(("key", "low", "high", "reach"), [("us-gdp", 6, 32, 12), ("sp500", 18, 96, 36)])
def test_the_band_pass_filters_get_the_customary_band_for_the_frequency(key, low, high, reach):
    analysis = analyse(Settings(id=key, filters=RIVALS))
    y, runs = analysis.series.y, analysis.runs
    np.testing.assert_allclose(runs["bk"].cycle[reach:-reach], bkfilter(y, low, high, reach), atol=1e-10)
    np.testing.assert_allclose(runs["cf"].cycle, cffilter(y, low, high).cycle, atol=1e-10)


@pytest.mark.parametrize(
    ("view", "left_out", "words"),
    [
        ({"id": "us-gdp", "start": "2005"}, {"hamilton", "bk"}, "it needs"),
        ({"id": "wti"}, {"cf"}, "limited to"),
    ],
)
def test_a_rival_that_cannot_run_gets_a_note_and_the_others_draw(view, left_out, words):
    analysis = analyse(Settings(filters=("hp", *RIVALS), **view))
    assert set(analysis.runs) == {"hp", *RIVALS} - left_out
    assert sum(words in notice.text for notice in analysis.notices) == len(left_out)


def test_a_gap_has_a_trend_and_no_cycle():
    y = load_series(id="us-gdp").to_numpy(copy=True)
    y[100] = np.nan
    result = hamilton_filter(y, 4)
    assert np.isfinite(result.trend[11:]).all()
    assert np.flatnonzero(np.isnan(result.cycle[11:])).tolist() == [89]
