"""A race is fair only if every runner computes the same thing."""

import pytest
from numpy.testing import assert_allclose

from sohp.bench import peers
from sohp.bench.exact import exact_trend
from tests import oracles


@pytest.mark.parametrize(
    ("peer", "oracle"),
    [
        *(pytest.param(peer, oracles.hp_trend, id=f"HP {peer.name}") for peer in peers.TWO_SIDED),
        *(pytest.param(peer, oracles.ohp_trend, id=f"OHP {peer.name}") for peer in peers.ONE_SIDED),
    ],
)
def test_each_peer_computes_the_trend_that_it_is_raced_on(peer, oracle):
    if not peer.installed:
        pytest.skip(f"{peer.package} is not installed")
    y = oracles.log_price(50)
    assert_allclose(peer.trend(y, 1600.0), oracle(y, 1600), rtol=0, atol=1e-8)


@pytest.mark.parametrize("lamb", [1e-3, 14_400, 1e16])
@pytest.mark.parametrize("length", [3, 4, 500])
def test_the_benchmarks_reference_agrees_with_a_second_60_digit_solve(lamb, length):
    y = oracles.log_price(length)
    assert_allclose(exact_trend(y, lamb), oracles.exact_hp_trend(y, lamb), rtol=3e-16)
