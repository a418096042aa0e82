"""Rounding error on a log price, against 60-digit arithmetic."""

import numpy as np
import pytest

from sohp import bhp_filter, hp_filter, ohp_filter
from tests import oracles

LAMBDAS = [1e-3, 1, 1600, 14_400, 2.8e9, 1.1e11, 1e14, 1e16]


@pytest.mark.parametrize("lamb", LAMBDAS)
@pytest.mark.parametrize("gaps", [(), (1, 2, 300, *range(700, 760), 1498)], ids=["complete", "gaps"])
def test_hp_and_ohp_are_exact_to_eleven_places(lamb, gaps):
    y = oracles.with_gaps(oracles.log_price(1500), *gaps)
    exact, one_sided = oracles.exact_hp_trend(y, lamb), ohp_filter(y, lamb).trend
    assert np.abs(hp_filter(y, lamb).trend - exact).max() < 1e-11
    assert abs(one_sided[-1] - exact[-1]) < 1e-11
    for t in 5, 50, 300:
        assert abs(one_sided[t] - oracles.exact_hp_trend(y[: t + 1], lamb)[-1]) < 1e-11


@pytest.mark.parametrize("lamb", [2.8e9, 1e16])
def test_a_century_of_daily_prices_is_exact_to_eleven_places(lamb):
    y = oracles.log_price(25_000)
    assert np.abs(hp_filter(y, lamb).trend - oracles.exact_hp_trend(y, lamb)).max() < 1e-11


def test_repeated_passes_do_not_pile_up_error():
    y = oracles.log_price(300)
    exact = oracles.pass_trends(oracles.exact_hp_trend, y, 1e11, 20).sum(axis=0)
    assert np.abs(bhp_filter(y, 1e11, n=20).trend - exact).max() < 1e-11


def test_the_largest_lambda_gives_the_least_squares_line():
    y, t = oracles.log_price(500), np.arange(500)
    assert np.abs(hp_filter(y, 1e308).trend - np.polyval(np.polyfit(t, y, 1), t)).max() < 1e-11
