import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.regression.linear_model import burg

from sohp.engine.forecast import fit

WEIGHTS = np.exp(-np.arange(60) / 9) / 18


def autoregression(length=2000):
    return 0.5 + lfilter([1], [1, -0.6, 0.3], np.random.default_rng(0).normal(0, 2, length))


def test_the_lags_are_those_of_statsmodels_burg_and_bic_finds_their_number():
    changes = autoregression()
    _, lags, variance, *_ = fit(changes, 12, WEIGHTS, 100.0, 5)
    assert lags == pytest.approx(burg(changes, 2)[0], abs=1e-9)
    assert variance == pytest.approx(4, rel=0.2)


def test_the_forecast_follows_the_lags_to_the_drift():
    changes = autoregression()
    rises, lags, _, support, _ = fit(changes, 12, WEIGHTS, 1e9, 50)
    path = list(changes - changes.mean())
    for _ in range(50):
        path.append(lags @ [path[-1], path[-2]])
    assert rises == pytest.approx(np.cumsum(path[-50:] + changes.mean()), abs=1e-5)
    assert support == pytest.approx(2000 * (1 - lags.sum()))


def test_missing_changes_do_not_weaken_the_lags():
    changes = autoregression()
    changes[::7] = np.nan
    assert fit(changes, 12, WEIGHTS, 100.0, 5)[1] == pytest.approx([0.6, -0.3], abs=0.06)


def test_an_explosive_series_gets_a_stable_forecast():
    lags = fit(1.05 ** np.arange(200), 12, WEIGHTS, 9.0, 5)[1]
    assert np.abs(np.roots([1, *-lags])).max() <= 1
