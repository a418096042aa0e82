import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sohp import bhp_filter, hp_filter, sohp_filter
from sohp.filters import stopping_index
from tests import oracles

Y = oracles.log_price(120)
DATED = pd.Series(Y, pd.date_range("2010", periods=120, freq="MS", tz="Europe/Dublin"), name="price")


def test_a_series_comes_back_on_the_same_index(any_filter):
    result = any_filter(DATED, 1600)
    for part in result.trend, result.cycle, *getattr(result, "components", ()):
        assert part.index.equals(DATED.index)
        assert part.name == "price"
    assert_array_equal(result.trend, any_filter(Y, 1600).trend)


def test_a_list_comes_back_as_arrays(any_filter):
    result = any_filter(Y.tolist(), 1600)
    assert type(result.trend) is type(result.cycle) is np.ndarray
    assert result.lamb == 1600


@pytest.mark.parametrize("y", [Y, pd.Series(Y)], ids=["array", "Series"])
def test_a_result_cannot_be_changed(any_filter, y):
    result = any_filter(y, 1600)
    with pytest.raises(FrozenInstanceError):
        result.lamb = 1
    for part in result.trend, result.cycle, *getattr(result, "components", ()):
        with pytest.raises(ValueError, match="read-only"):
            part[0] = 0


def test_a_fixed_n_has_the_criterion_of_its_own_passes(iterated_filter):
    searched, fixed = iterated_filter(Y, 14_400), iterated_filter(Y, 14_400, n=2)
    assert (fixed.n, fixed.capped) == (2, False)
    assert_array_equal(fixed.criterion, searched.criterion[:2])
    assert not fixed.criterion.flags.writeable


def test_a_result_can_be_pickled_before_its_components_are_built(iterated_filter):
    result = iterated_filter(DATED, n=3)
    copy = pickle.loads(pickle.dumps(result))
    assert_array_equal(copy.components, result.components)
    assert_array_equal(copy.criterion, result.criterion)


def test_results_explain_themselves_when_printed():
    assert repr(hp_filter(Y, 1600)) == "<HP filter of 120 points, lamb=1600: trend, cycle>"
    assert "n=2 (fixed)" in repr(sohp_filter(Y, 1600, n=2))
    assert "chosen by BIC" in repr(bhp_filter(Y, 1600))
    assert "chosen by SI with the printed penalty" in repr(sohp_filter(Y, 1600, penalty="printed"))
    assert f"lowest at n={sohp_filter(Y, 1600).n} " in repr(stopping_index(Y, 1600, 20))
