import statistics

import numpy as np
import pandas as pd
import pytest

from sohp.analysis import Settings, analyse, known_on, scorecard
from sohp.analysis.realtime import eligible_positions, sample_positions
from sohp.data.dataset import Dataset
from sohp.errors import LimitError
from tests.harness.standin import made_up_closes

LAMBDA = 400
PASSES = {"hp": 1, "bhp": 3, "ohp": 1, "sohp": 2}
# The first and last month of each US recession in the small case.
SLUMPS = [(pd.Period("1980-02"), pd.Period("1980-07")), (pd.Period("1981-08"), pd.Period("1982-11"))]


def small_case(**more):
    return analyse(Settings(start="1975", end="1985", lamb=LAMBDA, n=2, bhp_n=3, **more))


def dense_trend(key, y):
    """By the definitions, with matrices."""

    def smoother(length):
        bends = np.diff(np.eye(length), 2, axis=0)
        return np.linalg.inv(np.eye(length) + LAMBDA * bends.T @ bends)

    if key in ("hp", "bhp"):
        matrix = smoother(len(y))
    else:
        matrix = np.eye(len(y))
        for t in range(3, len(y) + 1):
            matrix[t - 1, :t] = smoother(t)[-1]
    return y - np.linalg.matrix_power(np.eye(len(y)) - matrix, PASSES[key]) @ y


@pytest.mark.parametrize("position", [2, 40, 131])
def test_a_date_shows_each_filter_run_on_the_data_until_then(position):
    analysis = small_case()
    for key, trend in known_on(analysis, position).items():
        np.testing.assert_allclose(trend, dense_trend(key, analysis.series.y[: position + 1]), atol=1e-9)


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("key", PASSES)
def test_the_scorecard_matches_a_brute_force_count(key, flip):
    analysis = small_case(flip=flip)
    y, months = analysis.series.y, pd.period_range("1975-01", "1985-12", freq="M")
    final = dense_trend(key, y)
    revisions, changes, downturns = [], [], [[]]
    for t in range(23, len(y)):
        then = dense_trend(key, y[: t + 1]) if key in ("hp", "bhp") else final[: t + 1]
        revisions.append(final[t] - then[t])
        changes.append((y[t] > then[t]) != (y[t] > final[t]))
        if (then[t] < then[t - 3]) != flip:
            downturns[-1].append(months[t])
        else:
            downturns.append([])
    downturns = [run for run in downturns if run]
    flagged = [month for run in downturns for month in run]
    hits = [[(month - first).n + 1 for month in flagged if first <= month <= last] for first, last in SLUMPS]
    every_slump = [*SLUMPS, (pd.Period("1973-12"), pd.Period("1975-03"))]
    alarms = [
        run
        for run in downturns
        if not any(first - 12 <= month <= last + 12 for month in run for first, last in every_slump)
    ]

    score = scorecard(analysis)[key]
    assert score.revision == pytest.approx(np.sqrt(np.mean(np.square(revisions))), abs=1e-9)
    assert score.sign_changes == pytest.approx(np.mean(changes))
    assert score.roughness == pytest.approx(np.linalg.norm(np.diff(final, 2)) / np.linalg.norm(np.diff(y, 2)))
    assert (score.recessions, score.caught) == (2, sum(map(bool, hits)))
    assert score.delay == statistics.median(hit[0] for hit in hits if hit)
    assert score.false_alarms == len(alarms)


def test_one_sided_filters_are_never_revised_and_two_sided_ones_are():
    analysis = analyse(Settings())
    scores = scorecard(analysis)
    for position in range(2, 827, 25):
        for key in ("ohp", "sohp"):
            assert (known_on(analysis, position)[key] == analysis.runs[key].trend[: position + 1]).all()
    assert [(scores[key].revision, scores[key].sign_changes) for key in ("ohp", "sohp")] == [(0, 0)] * 2
    assert min(scores["hp"].revision, scores["bhp"].revision) > 0.01


def test_without_recession_dates_nothing_is_claimed_about_them():
    score = scorecard(analyse(Settings("simulated")))["hp"]
    assert (score.recessions, score.caught, score.delay, score.false_alarms) == (None,) * 4


def test_a_long_series_is_sampled_to_its_last_date():
    analysis = analyse(Settings(id="wti"))
    eligible = eligible_positions(analysis.series)
    sampled = sample_positions(analysis, eligible)
    assert len(sampled) < len(eligible)
    assert (sampled[0], sampled[-1]) == (eligible[0], len(analysis.series.y) - 1)


def test_too_much_work_is_refused_with_a_way_out():
    analysis = analyse(Settings(n=200, bhp_n=200), Dataset(made_up_closes(70_000), "Long", "Made up"))
    with pytest.raises(LimitError, match="too many to replay"):
        scorecard(analysis)
