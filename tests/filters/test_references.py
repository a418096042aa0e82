"""Other people's published numbers. Every test here needs the reference data."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from sohp import IncrementalHP, bhp_filter, hp_filter, ohp_filter, sohp_filter
from sohp.filters import stopping_index
from tests import oracles


@pytest.fixture
def table(shared):
    return lambda name: pd.read_csv(shared / name, index_col="date", parse_dates=True)


@pytest.fixture
def papers_sample(table):
    """Logs of month-end closes."""

    def sample(name, end="2020-09-30"):
        return np.log(table(f"series/{name}_daily.csv")["value"].loc["1947":end].resample("ME").last())

    return sample


@pytest.fixture
def ireland(shared, table):
    published = json.loads((shared / "reference/ire_bhp_expected.json").read_text())["published"]
    return table("reference/ire_log_gdp.csv")["value"], published


def figures(result):
    """n, SI, and the cycle's mean and variance, to the digits of the paper's table."""
    moments = (float(f"{value:.2e}") for value in (result.cycle.mean(), result.cycle.var()))
    return result.n, round(result.criterion[result.n - 1], 4), *moments


def test_shanghai_gives_the_papers_n_index_and_variance(papers_sample):
    y = papers_sample("shci")
    assert len(y) == 279
    assert figures(sohp_filter(y)) == (3, 0.9659, -5.06e-5, 1.75e-2)  # the paper's mean is -5.01e-5


def test_the_sp500_gives_the_papers_n_and_an_index_a_thousandth_above_it(papers_sample):
    y = papers_sample("sp500")
    assert len(y) == 885
    assert figures(sohp_filter(y)) == (4, 0.8693, 2.46e-4, 2.73e-3)  # the paper: 0.8684, 2.40e-4, 2.70e-3


def test_ending_a_day_earlier_gives_the_papers_mean_but_not_its_index(papers_sample):
    n, index, mean, _ = figures(sohp_filter(papers_sample("sp500", end="2020-09-29")))
    assert (n, mean) == (4, 2.40e-4)
    assert index == pytest.approx(0.8684 + 0.001, abs=2e-4)


def test_the_two_penalties_part_after_the_first_pass(papers_sample):
    y = papers_sample("sp500")
    cumulative, printed = (stopping_index(y, None, 6, penalty).total for penalty in ("cumulative", "printed"))
    assert_allclose(cumulative, [1.0454, 0.9138, 0.8821, 0.8693, 0.8760, 0.8901], rtol=0, atol=5e-5)
    assert_allclose(printed, [1.0454, 0.8684, 0.7831, 0.7117, 0.6559, 0.6042], rtol=0, atol=5e-5)


@pytest.mark.parametrize(("name", "printed", "boosted"), [("sp500", 71, 13), ("shci", 68, 25)])
def test_the_printed_penalty_and_the_bic_stop_far_later(papers_sample, name, printed, boosted):
    y = papers_sample(name)
    result = sohp_filter(y, penalty="printed")
    assert (result.n, result.capped, bhp_filter(y).n) == (printed, False, boosted)


def test_daily_shanghai_has_a_local_minimum_before_its_global_one(table):
    result = sohp_filter(np.log(table("series/shci_daily.csv")["value"]), 2.5e10)
    assert result.criterion[3] > result.criterion[2]
    assert (result.n, result.capped) == (17, False)


def test_ohp_gives_the_official_credit_trend_of_the_bis_for_44_economies(table):
    economies = table("reference/bis_credit_gap.csv").groupby("country")
    errors = [(ohp_filter(rows["ratio"], 400_000).trend - rows["trend"]).abs().max() for _, rows in economies]
    assert len(errors) == 44
    assert np.max(errors) < 6e-5


def test_hp_gives_statas_trend_and_cycle(table):
    stata = table("reference/stata_hp_realgdp.csv")
    result = hp_filter(stata["value"])
    assert_allclose([result.trend, result.cycle], [stata["trend"], stata["cycle"]], rtol=0, atol=1e-7)


def test_boosting_gives_phillips_and_shis_bic_path_for_ireland(ireland):
    y, published = ireland
    assert bhp_filter(y).n == published["iterations"]["bic"]
    path = published["bic_path"]
    assert_allclose(bhp_filter(y, n=len(path)).criterion, path, rtol=0, atol=1e-6)


def test_mackinnons_p_values_stop_ireland_at_13_where_the_r_package_stops_at_19(ireland):
    y, published = ireland
    assert (bhp_filter(y, stop="adf").n, published["iterations"]["adf_5pct"]) == (13, 19)


def test_boosting_gives_phillips_and_shis_cycles_of_us_industrial_production(table):
    theirs = table("reference/phillips_shi_us_ip.csv")
    boosted = bhp_filter(theirs["log_ip"], 1600)
    assert boosted.n == 7
    assert_allclose(boosted.cycle, theirs["cycle_bhp_bic"], rtol=0, atol=1e-9)
    assert_allclose(hp_filter(theirs["log_ip"], 1600).cycle, theirs["cycle_hp"], rtol=0, atol=1e-9)


def test_the_unpublished_month_of_us_unemployment_blanks_only_its_own_cycle(any_filter, table):
    y = table("series/us_unrate.csv")["value"]
    result = any_filter(y)
    assert result.lamb == 14_400
    assert result.trend.notna().all()
    assert result.cycle.index[result.cycle.isna()].tolist() == [pd.Timestamp("2025-10-01")]


def test_us_unemployment_streams_to_the_weighted_solve(table):
    y, stream = table("series/us_unrate.csv")["value"].to_numpy(), IncrementalHP(14_400)
    for value in y:
        stream.update(value)
    assert_allclose(stream.trend(), oracles.hp_trend(y, 14_400), rtol=0, atol=1e-8)
