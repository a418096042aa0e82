import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from sohp.analysis import timing


def test_a_slope_is_the_power_of_the_length():
    lengths = (10, 100, 200, 400)
    assert timing.Lane("", lengths, (1.0, *(3e-9 * n**2 for n in lengths[1:]))).slope == pytest.approx(2)


def test_a_class_that_clicks_together_shares_one_race():
    timing.race.cache_clear()
    with ThreadPoolExecutor(8) as pool:
        first, *others = pool.map(lambda _: timing.race(), range(8))
    assert all(race is first for race in others)
    for lanes in (first.whole, first.one_more):
        assert tuple(lane.method for lane in lanes) == timing.METHODS
        assert all(len(lane.seconds) == len(lane.lengths) for lane in lanes)


@pytest.mark.parametrize(
    ("power", "label"),
    [(3.04, "Inverse, slope 3.0"), (4, "Inverse, slope 4.0 (3 in theory; the rest is this machine)")],
)
def test_a_slope_above_theory_says_so(power, label):
    lengths = (100, 200, 400)
    assert timing.Lane("Inverse", lengths, tuple(1e-9 * n**power for n in lengths), 3).label == label


def test_the_race_runs_on_processor_time_unless_that_clock_is_coarse(monkeypatch):
    monkeypatch.setattr(time, "thread_time", itertools.count().__next__)
    assert timing._clock() is time.thread_time
    monkeypatch.setattr(time, "thread_time", lambda: 0.015625)
    assert timing._clock() is time.perf_counter
