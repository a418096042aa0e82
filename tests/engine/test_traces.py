from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sohp.engine.traces import MOST_PASSES, last_penalties, mean_penalties
from tests import oracles

LAMBDAS = [1e-3, 0.5, 100, 14_400, 1e8, 1e11, 1e16]


def first(count, values):
    return np.array(list(islice(values, count)))


@pytest.mark.parametrize("lamb", LAMBDAS)
@pytest.mark.parametrize("length", [3, 4, 17, 140])
def test_both_penalties_match_dense_eigenvalues(length, lamb):
    mean, last = oracles.mean_trace_ratio(length, lamb, 50), oracles.trace_ratio(length, lamb, 50)
    assert_allclose(first(50, mean_penalties(length, lamb)), mean, rtol=1e-10)
    assert_allclose(first(50, last_penalties(length, lamb)), last, rtol=1e-10)


@pytest.mark.parametrize("lamb", LAMBDAS)
def test_the_penalty_stays_exact_up_to_the_most_passes_allowed(lamb):
    expected = oracles.trace_ratio(500, lamb, MOST_PASSES)
    assert_allclose(first(MOST_PASSES, last_penalties(500, lamb)), expected, rtol=1e-9)


def test_the_mean_penalty_stays_exact_over_a_thousand_passes():
    assert_allclose(first(1100, mean_penalties(90, 2.0)), oracles.mean_trace_ratio(90, 2.0, 1100), rtol=1e-10)


def test_a_very_long_series_has_the_penalty_of_the_frequency_response():
    frequencies = np.pi * (np.arange(4000) + 0.5) / 4000
    roughness = 1600 * (2 * np.sin(frequencies / 2)) ** 4
    gain = roughness / (1 + roughness)
    expected = [(1 - np.mean(gain**n)) / gain.mean() for n in range(1, 21)]
    assert_allclose(first(20, last_penalties(10**7, 1600.0)), expected, rtol=1e-5)


@pytest.mark.parametrize("lamb", [100, 14_400, 2.8e9])
def test_the_penalty_grows_with_n_as_the_search_assumes(lamb):
    assert (np.diff(first(1000, mean_penalties(5000, lamb))) > 0).all()
