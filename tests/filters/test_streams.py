import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sohp import IncrementalHP, IncrementalSOHP, hp_filter, ohp_filter, sohp_filter
from sohp.errors import InputError
from tests import oracles

GAPS = {"complete": (), "late start": (0, 1, 3), "second missing": (1, 2), "inside": (5, 600, 601, 1198)}


@pytest.fixture(params=GAPS.values(), ids=GAPS)
def y(request):
    return oracles.with_gaps(oracles.log_price(1200), *request.param)


@pytest.fixture(params=[lambda: IncrementalHP(1600), lambda: IncrementalSOHP(1600, 3)], ids=["HP", "SOHP"])
def new_stream(request):
    return request.param


def feed(stream, values):
    return [stream.update(value) for value in values]


@pytest.mark.parametrize("lamb", [0, 1e-3, 14_400, 1e16])
def test_the_streams_equal_the_batch_filters(y, lamb):
    stream = IncrementalHP(lamb)
    assert_allclose(feed(stream, y), ohp_filter(y, lamb).trend, rtol=0, atol=1e-11)
    assert_allclose(stream.trend(), hp_filter(y, lamb).trend, rtol=0, atol=1e-11)
    assert_allclose(feed(IncrementalSOHP(lamb, 5), y), sohp_filter(y, lamb, n=5).trend, rtol=0, atol=1e-11)


def test_the_two_sided_trend_can_be_asked_for_at_every_step():
    y, stream = oracles.log_price(30), IncrementalHP(100)
    assert len(stream.trend()) == 0
    for t, value in enumerate(y, start=1):
        newest = stream.update(value)
        assert_allclose(stream.trend(), y[:t] if t < 3 else oracles.hp_trend(y[:t], 100), atol=1e-10, rtol=0)
        assert stream.trend()[-1] == newest


@pytest.mark.parametrize("pause", [0, 1, 2, 601])
def test_a_pickled_stream_resumes_exactly(new_stream, y, pause):
    stream = new_stream()
    before = feed(stream, y[:pause])
    resumed = pickle.loads(pickle.dumps(stream))
    assert_array_equal(before + feed(resumed, y[pause:]), feed(new_stream(), y))


def test_a_resumed_stream_remembers_the_past_for_the_two_sided_trend(y):
    stream = IncrementalHP(1600)
    feed(stream, y)
    assert_array_equal(pickle.loads(pickle.dumps(stream)).trend(), hp_filter(y, 1600).trend)


def test_the_state_of_a_sohp_stream_does_not_grow():
    stream = IncrementalSOHP(1600, 4)
    feed(stream, oracles.log_price(300))
    size = len(pickle.dumps(stream))
    feed(stream, oracles.log_price(5000))
    assert len(pickle.dumps(stream)) == size


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA])
def test_the_trend_continues_along_its_slope_through_missing_values(new_stream, missing):
    assert_allclose(feed(new_stream(), [missing, 1, 3, missing, missing]), [np.nan, 1, 3, 5, 7])


@pytest.mark.parametrize(
    ("value", "message"), [(np.inf, "infinite"), ("7", "real numbers, not “7”"), ([1, 2], "real numbers")]
)
def test_a_refused_value_leaves_the_stream_as_it_was(new_stream, value, message):
    stream = new_stream()
    feed(stream, [1, 2, 6])
    before = pickle.dumps(stream)
    with pytest.raises(InputError, match=message):
        stream.update(value)
    assert pickle.dumps(stream) == before


def test_a_value_that_would_overflow_the_trend_is_refused(new_stream):
    stream = new_stream()
    stream.update(-1.5e308)
    with pytest.raises(InputError, match="overflows"):
        stream.update(1.5e308)
    assert stream.update(-1.5e308) == -1.5e308


@pytest.mark.parametrize(("lamb", "n", "message"), [(-1, 2, "Lambda"), (None, 2, "Lambda"), (1, 0, "n must")])
def test_a_stream_checks_its_settings(lamb, n, message):
    with pytest.raises(InputError, match=message):
        IncrementalSOHP(lamb, n)


def test_a_stream_describes_itself():
    stream = IncrementalSOHP(1600, 3)
    feed(stream, [1, None, 2])
    assert (stream.lamb, stream.n) == (1600, 3)
    assert repr(stream) == "<IncrementalSOHP after 2 observations, lamb=1600, n=3>"
