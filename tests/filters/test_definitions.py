"""The filters and their stopping rules against dense linear algebra."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.stattools import adfuller

from sohp import bhp_filter, hp_filter, ohp_filter, sohp_filter
from sohp.filters import stopping_index
from tests import oracles

GAPS = {
    "complete": (),
    "one gap": (30,),
    "second missing": (1,),
    "second to sixth missing": (1, 2, 3, 4, 5),
    "third missing": (2,),
    "last but one missing": (58,),
    "long gap": tuple(range(20, 38)),
    "every other missing": tuple(range(1, 58, 2)),
}


@pytest.fixture(params=GAPS.values(), ids=GAPS)
def y(request):
    return oracles.with_gaps(oracles.log_price(60), *request.param)


@pytest.fixture(params=[0.3, 100, 14_400])
def lamb(request):
    return request.param


def assert_close(actual, expected):
    assert_allclose(actual, expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("function", "oracle"), [(hp_filter, oracles.hp_trend), (ohp_filter, oracles.ohp_trend)]
)
def test_one_pass_is_the_weighted_least_squares_solve(function, oracle, y, lamb):
    result, expected = function(y, lamb), oracle(y, lamb)
    assert_close(result.trend, expected)
    assert_close(result.cycle, y - expected)


@pytest.mark.parametrize(
    ("function", "oracle"), [(bhp_filter, oracles.hp_trend), (sohp_filter, oracles.ohp_trend)]
)
def test_each_further_pass_filters_the_cycle_of_the_one_before(function, oracle, y, lamb):
    result, expected = function(y, lamb, n=6), oracles.pass_trends(oracle, y, lamb, 6)
    assert_close(result.components, expected)
    assert_close(result.trend, expected.sum(axis=0))
    assert_close(result.cycle, y - expected.sum(axis=0))


@pytest.mark.parametrize("penalty", ["cumulative", "printed"])
def test_the_stopping_index_follows_its_definition(y, lamb, penalty):
    fit, cost = oracles.stopping_index(y, lamb, 6, penalty)
    index = stopping_index(y, lamb, 6, penalty)
    assert_close([index.fit, index.penalty, index.total], [fit, cost, fit + cost])
    assert_close(sohp_filter(y, lamb, n=6, penalty=penalty).criterion, fit + cost)


def test_the_bic_follows_its_definition(y, lamb):
    assert_close(bhp_filter(y, lamb, n=8).criterion, oracles.bic(y, lamb, 8))


@pytest.mark.parametrize("gaps", [(), (100,), (1, 90, 91, 198)])
def test_the_trends_stay_exact_after_the_gains_have_settled(gaps):
    y = oracles.with_gaps(oracles.log_price(200), *gaps)
    assert_close(hp_filter(y, 5).trend, oracles.exact_hp_trend(y, 5))
    assert_close(ohp_filter(y, 5).trend[2:], [oracles.exact_hp_trend(y[:t], 5)[-1] for t in range(3, 201)])


@pytest.mark.parametrize("length", [3, 4, 5])
def test_the_shortest_series_follow_the_definitions(length, lamb):
    y = oracles.log_price(length)
    assert_close(hp_filter(y, lamb).trend, oracles.hp_trend(y, lamb))
    assert_close(stopping_index(y, lamb, 3).total, sum(oracles.stopping_index(y, lamb, 3, "cumulative")))
    assert_close(bhp_filter(y, lamb, n=3).criterion, oracles.bic(y, lamb, 3))


def test_the_one_sided_trend_starts_at_the_data():
    y = oracles.log_price(10)
    assert_array_equal(ohp_filter(y, 1600).trend[:2], y[:2])
    assert_array_equal(sohp_filter(y, 1600, n=5).trend[:2], y[:2])


@pytest.mark.parametrize("penalty", ["cumulative", "printed"])
@pytest.mark.parametrize("seed", range(4))
def test_sohp_takes_the_lowest_index_of_all(seed, penalty):
    y = oracles.log_price(400, seed)
    result, total = sohp_filter(y, 14_400, penalty=penalty), stopping_index(y, 14_400, 3000, penalty).total
    assert result.n == np.argmin(total) + 1
    assert_array_equal(result.criterion, total[: len(result.criterion)])
    assert_array_equal(result.trend, sohp_filter(y, 14_400, n=result.n).trend)


def test_sohp_passes_over_a_local_minimum():
    y = np.sin(np.arange(3000) / 70)
    result = sohp_filter(y, 1e9)
    assert (np.diff(result.criterion[: result.n]) > 0).any()
    assert result.n == np.argmin(stopping_index(y, 1e9, 200).total) + 1
    assert not result.capped


def test_the_cumulative_penalty_is_the_default_and_stops_sooner():
    y = oracles.log_price(885)
    default, cumulative = sohp_filter(y, 14_400), sohp_filter(y, 14_400, penalty="cumulative")
    assert_array_equal(default.criterion, cumulative.criterion)
    assert default.n < sohp_filter(y, 14_400, penalty="printed").n


@pytest.mark.parametrize("seed", range(4))
def test_boosting_stops_at_the_first_local_minimum_of_the_bic(seed):
    y = oracles.log_price(150, seed)
    result, expected = bhp_filter(y, 1600), oracles.bic(y, 1600, 100)
    assert result.n == np.argmax(np.diff(expected) > 0) + 1
    assert_close(result.criterion, expected[: result.n + 1])
    assert_close(result.trend, oracles.pass_trends(oracles.hp_trend, y, 1600, result.n).sum(axis=0))
    assert not result.capped


@pytest.mark.filterwarnings("ignore:adfuller currently returns")
@pytest.mark.parametrize("gaps", [(), (7, 50)])
def test_the_adf_rule_stops_at_the_first_cycle_that_statsmodels_finds_stationary(gaps):
    y = oracles.with_gaps(np.cumsum(oracles.log_price(90, seed=1) - 5), *gaps)
    result = bhp_filter(y, 14_400, stop="adf")
    cycles = y - np.cumsum(oracles.pass_trends(oracles.hp_trend, y, 14_400, result.n), axis=0)
    expected = [adfuller(cycle[~np.isnan(y)], 4, "ct", autolag=None)[1] for cycle in cycles]
    assert result.n > 1
    assert min(expected[:-1]) > 0.05 >= expected[-1]
    assert_close(result.criterion, expected)
    assert_close(result.cycle, cycles[-1])


def test_a_search_that_max_n_ends_says_so(iterated_filter):
    y = oracles.log_price(885)
    free, capped = iterated_filter(y, 129_600), iterated_filter(y, 129_600, max_n=2)
    assert free.n > 2
    assert (free.capped, capped.capped, capped.n, len(capped.criterion)) == (False, True, 2, 2)
    assert "max_n" in repr(capped)
    assert_array_equal(capped.trend, iterated_filter(y, 129_600, n=2).trend)


def test_one_pass_of_an_iterated_filter_is_the_plain_filter(y):
    assert_array_equal(bhp_filter(y, 100, n=1).trend, hp_filter(y, 100).trend)
    assert_array_equal(sohp_filter(y, 100, n=1).trend, ohp_filter(y, 100).trend)
