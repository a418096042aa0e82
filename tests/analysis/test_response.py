import numpy as np
import pytest

from sohp import bhp_filter, sohp_filter
from sohp.analysis import frequency_response
from sohp.errors import InputError


@pytest.mark.parametrize("one_sided", [False, True])
@pytest.mark.parametrize(("lamb", "n"), [(6.25, 1), (1_600, 1), (1_600, 4), (14_400, 13)])
@pytest.mark.parametrize("period", [3, 12, 39.7, 150])
def test_gain_and_delay_match_a_sine_wave_pushed_through_the_filter(period, lamb, n, one_sided):
    t = np.arange(6_000)
    omega = 2 * np.pi / period
    trend = (sohp_filter if one_sided else bhp_filter)(np.sin(omega * t), lamb, n=n).trend
    middle = t[2_500:3_500]
    gain, delay = frequency_response(period, lamb, n=n, one_sided=one_sided)
    np.testing.assert_allclose(trend[middle], gain * np.sin(omega * (middle - delay)), atol=1e-9)


def test_a_cycle_of_39_7_quarters_is_halved_at_1600():
    assert frequency_response(39.7, 1_600).gain == pytest.approx(0.5, abs=1e-3)


def test_a_cycle_shorter_than_two_periods_is_refused():
    with pytest.raises(InputError, match="at least 2 periods"):
        frequency_response([1.5], 1_600)
