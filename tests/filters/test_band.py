import numpy as np
import pandas as pd
import pytest

from sohp import bhp_filter
from sohp.errors import InputError
from sohp.filters.band import trend_band


def walk(length, seed=0):
    return np.random.default_rng(seed).normal(0.3, 1, length).cumsum()


def quarterly(values):
    return pd.Series(values, pd.date_range("1980-01-01", periods=len(values), freq="QS"), name="y")


def rows(band):
    return np.array([band.lower, band.expected, band.upper])


@pytest.mark.parametrize("n", [1, 5, 100])
def test_the_band_closes_on_the_plain_trend_in_the_past(n):
    y = walk(300)
    band = trend_band(y, 1600, n=n)
    assert np.abs(rows(band) - bhp_filter(y, 1600, n=n).trend)[:, :150].max() < 1e-5
    assert np.argmax(band.upper - band.lower) == 299


def test_newest_first_dates_give_the_same_band_in_their_own_order():
    y = quarterly(walk(100))
    marks = {"exclude": ["1990Q1:1990Q4"], "breaks": ["2001Q1"]}
    band = trend_band(y[::-1], **marks)
    pd.testing.assert_series_equal(band.upper, trend_band(y, **marks).upper[::-1])
    assert (band.lamb, band.upper.name) == (1600, "y")


def test_a_short_series_is_told_what_it_lacks():
    with pytest.raises(InputError, match="too short for a band, which needs 20 values; it has 19"):
        trend_band(walk(19), 1600)
