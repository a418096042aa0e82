import json
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from sohp.analysis import Settings, analyse
from sohp.data import fetcher, remote, yahoo
from sohp.data.dataset import Order
from sohp.errors import DeadlineError, InputError, NotFoundError, SourceError
from tests.harness.standin import Listing, made_up_closes


def load(symbol):
    return yahoo.load(Order(symbol))


def age_the_cache(symbol, seconds):
    key = f"{yahoo.SOURCE}:{symbol}"
    remote.cache.put(key, replace(remote.cache.get(key), fetched=time.time() - seconds))


def test_a_ticker_gives_its_closes_name_and_defaults(sources):
    dataset = load(" walk ")
    closes = sources.listings["WALK"].closes
    np.testing.assert_allclose(dataset.series, closes, rtol=1e-14)
    assert list(dataset.series.index) == list(closes.index)
    assert (dataset.name, dataset.unit) == ("Walk Industries (WALK)", "USD")
    assert (dataset.log, dataset.recessions) == (True, "nber")


def test_the_real_closes_come_through_whole_from_1927(sources, real_series):
    closes = real_series("sp500_daily")
    sources.listings["^GSPC"] = Listing("S&P 500", closes)
    assert list(load("^GSPC").series.index) == list(closes.index)
    np.testing.assert_allclose(load("^GSPC").series, closes, rtol=1e-14)


@pytest.mark.parametrize(
    "file", ["daily_AAPL", "daily_GS2C_DE", "quarterly_VFINX", "daily_events_AAPL", "daily_EURUSD"]
)
def test_a_recorded_reply_loads_and_filters(sources, shared, file):
    body = (shared / "yahoo" / f"{file}.json").read_bytes()
    (result,) = json.loads(body)["chart"]["result"]
    symbol = result["meta"]["symbol"]
    sources.recorded[symbol] = (200, body)
    np.testing.assert_allclose(load(symbol).series, result["indicators"]["adjclose"][0]["adjclose"])
    assert np.isfinite(analyse(Settings("yahoo", symbol)).runs["sohp"].trend).all()


@pytest.mark.parametrize(("file", "status"), [("error_404_delisted", 404), ("empty_no_timestamps", 200)])
def test_a_recorded_refusal_means_no_prices(sources, shared, file, status):
    sources.recorded["GONE"] = (status, (shared / "yahoo" / f"{file}.json").read_bytes())
    with pytest.raises(NotFoundError, match="no prices for “GONE”"):
        load("GONE")


@pytest.mark.parametrize(
    ("symbol", "zone", "currency", "recessions"),
    [("7203.T", "Asia/Tokyo", "JPY", "none"), ("SAP.DE", "Europe/Berlin", "EUR", "euro")],
)
def test_an_exchange_keeps_its_own_days_and_recessions(sources, symbol, zone, currency, recessions):
    sources.listings[symbol] = Listing("Abroad", made_up_closes(50), zone, currency)
    assert load(symbol).series.index[-1] == pd.Timestamp("2024-06-28")
    assert load(symbol).recessions == recessions


def test_empty_closes_are_dropped_and_a_negative_one_means_levels(sources):
    closes = made_up_closes(30)
    closes.iloc[[5, 9]] = np.nan, -37.6
    sources.listings["CL=F"] = Listing("Oil", closes)
    assert (len(load("CL=F").series), load("CL=F").log) == (29, False)


def test_every_unknown_ticker_is_called_unknown(sources):
    # yfinance fails differently on the first two of a process.
    for symbol in ("NOPE1", "NOPE2", "NOPE3", "NOPE4"):
        with pytest.raises(NotFoundError, match=f"no prices for “{symbol}”"):
            load(symbol)


def test_a_company_name_is_answered_with_its_ticker(sources):
    with pytest.raises(InputError, match="not a ticker") as caught:
        load("walk industries")
    assert caught.value.remedies[0].options == {"source": "yahoo", "id": "WALK"}


@pytest.mark.parametrize("symbol", ["../v7/x", "A?b=1", "A#", "A/B", "%41", "", "A" * 40])
def test_text_that_is_no_ticker_is_never_asked_for(sources, symbol):
    with pytest.raises(InputError):
        load(symbol)
    assert sources.downloads == []


@pytest.mark.parametrize("known", [False, True], ids=["first sight", "seen before"])
@pytest.mark.parametrize(
    ("mode", "error", "words"),
    [
        ("limited", SourceError, "limiting requests"),
        ("down", SourceError, "is down"),
        ("hang", DeadlineError, "did not answer within"),
    ],
)
def test_each_failure_has_its_message_and_passes(sources, monkeypatch, mode, error, words, known):
    # yfinance asks for a new ticker's time zone first, and fails differently there.
    symbol = f"{mode}{known:d}".upper()
    sources.listings[symbol] = sources.listings["WALK"]
    if known:
        yahoo._download(symbol)
    sources.behave(mode)
    with monkeypatch.context() as patch, pytest.raises(error, match=words):
        patch.setattr(fetcher, "DEADLINE", 0.5 if mode == "hang" else 10)
        load(symbol)
    sources.behave("ok")
    time.sleep(0.5)
    assert len(load(symbol).series) == 2_000


def test_simultaneous_askers_share_one_download_and_later_ones_the_cache(sources):
    with ThreadPoolExecutor(20) as pool:
        lengths = {len(dataset.series) for dataset in pool.map(load, ["WALK"] * 20)}
    analyse(Settings("yahoo", "WALK", freq="weekly", start="2020"))
    assert (lengths, sources.downloads) == ({2_000}, ["WALK"])


@pytest.mark.parametrize("mode", ["limited", "down", "hang"])
def test_an_old_copy_stands_in_with_its_age(sources, monkeypatch, mode):
    load("WALK")
    age_the_cache("WALK", 3 * 3600 + 60)
    monkeypatch.setattr(remote, "REFRESH_PATIENCE", 0.3)
    sources.behave(mode)
    (notice,) = load("WALK").notices
    assert "copy from 3 hours ago" in notice.text


def test_an_old_copy_is_replaced_when_yahoo_answers(sources):
    load("WALK")
    age_the_cache("WALK", 3600)
    sources.listings["WALK"] = Listing("Walk Industries", made_up_closes(2_001))
    assert (len(load("WALK").series), load("WALK").notices) == (2_001, ())


def test_suggestions_are_cached_and_optional(sources):
    assert yahoo.suggest("Walk") == yahoo.suggest(" walk ") == [("WALK", "Walk Industries")]
    assert sources.searches == ["walk"]
    sources.behave("limited")
    assert yahoo.suggest("industries") == []


def test_offline_nothing_is_asked(sources, monkeypatch):
    monkeypatch.setenv("SOHP_OFFLINE", "1")
    with pytest.raises(SourceError, match="offline"):
        load("WALK")
    assert (yahoo.suggest("walk"), sources.downloads, sources.searches) == ([], [], [])
