"""What must hold for any series, tried on seeded random lengths, lambdas and gaps."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sohp import bhp_filter, hp_filter, ohp_filter, sohp_filter
from tests import oracles

TWO_SIDED = {"HP": hp_filter, "bHP": partial(bhp_filter, n=3)}
ONE_SIDED = {"OHP": ohp_filter, "SOHP": partial(sohp_filter, n=6)}
FIXED = TWO_SIDED | ONE_SIDED


def each(filters):
    return pytest.mark.parametrize("function", filters.values(), ids=filters)


def cases(count=60):
    for seed in range(count):
        rng = np.random.default_rng(seed)
        y = oracles.log_price(int(10 ** rng.uniform(1.2, 3.3)), seed)
        y[1:-1][rng.random(len(y) - 2) < rng.choice([0, 0, 0.01, 0.3])] = np.nan
        yield y, 10 ** rng.uniform(-3, 14), rng


def test_trend_plus_cycle_is_the_data(any_filter):
    for y, lamb, _ in cases():
        result = any_filter(y, lamb)
        assert_allclose(result.trend + result.cycle, y, rtol=1e-15)
        assert np.isfinite(result.trend).all()


def test_the_components_sum_to_the_trend(iterated_filter):
    for y, lamb, _ in cases():
        result = iterated_filter(y, lamb)
        assert len(result.components) == result.n
        assert_allclose(sum(result.components), result.trend, rtol=1e-13)


@each(FIXED)
def test_a_filter_at_fixed_n_is_linear(function):
    for y, lamb, rng in cases():
        other, (a, b) = rng.normal(size=len(y)) + 0 * y, rng.normal(size=2)
        expected = a * function(y, lamb).trend + b * function(other, lamb).trend
        assert_allclose(function(a * y + b * other, lamb).trend, expected, rtol=0, atol=1e-10)


def test_a_straight_line_passes_through(any_filter):
    for y, lamb, rng in cases():
        line = rng.normal() + rng.normal(0, 0.01) * np.arange(len(y))
        result, seen = any_filter(line + 0 * y, lamb), ~np.isnan(y)
        second = np.flatnonzero(seen)[1]  # until then a one-sided filter knows no slope
        assert_allclose(result.trend[second:], line[second:], rtol=0, atol=1e-10)
        assert np.abs(result.cycle[seen]).max() < 1e-10
        assert getattr(result, "n", 1) == 1


@each(TWO_SIDED)
def test_reversing_time_reverses_a_two_sided_trend(function):
    for y, lamb, _ in cases():
        assert_allclose(function(y[::-1], lamb).trend[::-1], function(y, lamb).trend, rtol=0, atol=1e-11)


@each(ONE_SIDED)
def test_later_data_never_changes_a_one_sided_value_by_a_single_bit(function):
    for y, lamb, rng in cases():
        end = rng.choice(np.flatnonzero(~np.isnan(y))[2:]) + 1
        early = function(y[:end], lamb)
        for later in y[end:], [np.nan] * 500 + [1.0], rng.normal(0, 1e6, 40), [1e40], [1e305]:
            late = function(np.append(y[:end], later), lamb)
            assert_array_equal(late.trend[:end], early.trend)
            assert_array_equal(late.cycle[:end], early.cycle)


@pytest.mark.parametrize("scale", [1e-300, 1e-160, 1e-9, -1, 1e12, 1e160, 1e300])
def test_the_same_n_is_chosen_at_any_scale_of_the_data(iterated_filter, scale):
    for y, lamb, _ in cases(20):
        plain, scaled = iterated_filter(y, lamb), iterated_filter(scale * y, lamb)
        assert scaled.n == plain.n
        assert_allclose(scaled.trend / scale, plain.trend, rtol=1e-11)


@pytest.mark.parametrize("scale", [1e-300, 1e-9, 1e300])
def test_the_adf_rule_chooses_the_same_n_at_any_scale_of_the_data(scale):
    y = np.cumsum(oracles.log_price(90, seed=1) - 5)
    assert bhp_filter(scale * y, 14_400, stop="adf").n == bhp_filter(y, 14_400, stop="adf").n > 1


def test_adding_a_line_changes_neither_n_nor_the_cycle(iterated_filter):
    for y, lamb, _ in cases(20):
        plain, tilted = iterated_filter(y, lamb), iterated_filter(y + 30 - 0.1 * np.arange(len(y)), lamb)
        assert tilted.n == plain.n
        assert_allclose(tilted.cycle, plain.cycle, rtol=0, atol=1e-10)
