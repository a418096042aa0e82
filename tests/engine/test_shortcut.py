import numpy as np
import pytest

from sohp.engine.passes import Passes
from sohp.engine.pattern import Pattern
from sohp.engine.shortcut import FINE, ROUGH, Shortcut


@pytest.mark.parametrize("lamb", [1600, 1e9])
@pytest.mark.parametrize("n", [1, 7, 12, 100, 3000])
def test_a_few_passes_stand_in_for_many(lamb, n):
    gaps = np.array([0, 1, 50, 51, 52, 199])
    pattern, x = (
        Pattern(200, gaps, np.array([51, 120])),
        1000 + np.random.default_rng(0).normal(size=200).cumsum(),
    )
    x[gaps] = 0
    passes = Passes(pattern, lamb)
    exact, size = x - passes.two_sided(x, n), np.abs(np.delete(passes.two_sided(x), gaps)).max()
    for spend, error in (FINE, 1e-4), (ROUGH, 1e-2):
        assert np.abs(Shortcut(pattern, lamb, n, spend).trend(x) - exact).max() <= error * size * (n > spend)
