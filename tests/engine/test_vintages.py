import numpy as np
import pytest

from sohp import bhp_filter
from sohp.engine.pattern import Pattern
from sohp.engine.vintages import prefix_ends


@pytest.mark.parametrize("n", [1, 2, 7, 8, 30, 1000])
@pytest.mark.parametrize("lamb", [0, 0.01, 1600, 1e10])
def test_every_prefix_ends_as_if_it_were_filtered_alone(n, lamb):
    rng = np.random.default_rng(n)
    y = 5 + rng.normal(size=120).cumsum()
    gaps, breaks = np.array([20, 21, 22, 50, 90]), np.array([1, 40, 41, 51, 119])
    y[gaps] = np.nan
    ends = np.delete(np.arange(120), gaps)[2:]
    alone = [bhp_filter(y[: end + 1], lamb, n=n, breaks=breaks[breaks <= end]).trend for end in ends]
    expected = np.array([trend[[-1, max(len(trend) - 4, 0)]] for trend in alone]).T
    found = prefix_ends(y, Pattern(120, gaps, breaks), lamb, n, ends, 3)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-10)


@pytest.mark.parametrize("size", [1e-300, 1e307])
def test_the_size_of_the_numbers_does_not_matter(size):
    y, ends = np.sin(np.arange(50.0)), np.arange(2, 50)
    plain, sized = (prefix_ends(y * factor, Pattern(50), 100, 12, ends, 1) for factor in (1, size))
    np.testing.assert_allclose(sized / size, plain, atol=1e-12)


def test_a_long_daily_series_keeps_its_precision():
    y, ends = 5 + 0.01 * np.random.default_rng(0).normal(size=20_000).cumsum(), np.array([700, 19_999])
    expected = [bhp_filter(y[: end + 1], 2.8e9, n=100).trend[[-1, -64]] for end in ends]
    np.testing.assert_allclose(prefix_ends(y, Pattern(len(y)), 2.8e9, 100, ends, 63).T, expected, atol=1e-10)
