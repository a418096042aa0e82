"""The Procfile's command, as two instances around a real Redis."""

import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from itertools import islice
from types import SimpleNamespace

import pytest
import requests

from tests.harness.host import hosted
from tests.harness.standin import Listing, StandIn, made_up_closes
from tests.harness.visitor import Visitor, drawn

# Nothing is remembered of a failure, so that the tests pass in any order.
FORGETFUL = {"SOHP_FAILURE_SECONDS": "0", "SOHP_REDIS_PAUSE_SECONDS": "0"}


@pytest.fixture(scope="module")
def site(gunicorn, start_redis):
    store = start_redis()
    with StandIn() as yahoo, ExitStack() as running:
        for seed, symbol in enumerate(("SHARED", "CACHED", "SPOILT", "ALONE")):
            yahoo.listings[symbol] = Listing(symbol, made_up_closes(1_500, seed))
        hosts = [hosted(yahoo, REDIS_URL=store.url, **FORGETFUL) for _ in range(2)]
        with ThreadPoolExecutor() as pool:
            one, two = pool.map(running.enter_context, hosts)
        yield SimpleNamespace(yahoo=yahoo, one=one, two=two, store=store, redis=store.client)


def ticker(host, symbol):
    return Visitor(host.url).ask(f"source=yahoo&id={symbol}")


def test_one_download_serves_both_instances(site):
    first, second = ticker(site.one, "SHARED"), ticker(site.two, "SHARED")
    assert first["charts"] == second["charts"]
    assert first["parts"]["credit"] == second["parts"]["credit"]
    assert site.yahoo.downloads.count("SHARED") == 1
    assert site.redis.ttl("sohp:1:Yahoo Finance:SHARED") > 0


def test_a_file_read_by_one_instance_opens_on_the_other_and_is_stored_nowhere(site):
    keys = set(site.redis.keys())
    packed = requests.post(f"{site.one.url}/_read", data="year,x\n2001,1\n2002,4\n2003,2\n").json()["data"]
    assert drawn(Visitor(site.two.url).ask("source=upload", packed), "x").tolist() == [1, 4, 2]
    assert set(site.redis.keys()) == keys


def test_each_request_is_one_log_line(site):
    size = len(requests.get(f"{site.one.url}/data.csv?id=wti").content)
    for _ in range(500):
        with suppress(ValueError):
            (line,) = (line for line in site.one.log.read_text().splitlines() if "/data.csv" in line)
            break
        time.sleep(0.01)
    assert line.startswith(f"GET /data.csv 200 {size} bytes")


def test_a_hanging_yahoo_does_not_starve_samples_or_cached_tickers(site):
    ticker(site.one, "CACHED")
    site.yahoo.behave("hang")
    with ThreadPoolExecutor(200) as pool:
        waiting = [pool.submit(ticker, site.one, f"HANG{number % 10}") for number in range(200)]
        list(islice(as_completed(waiting), 100))  # those turned away, once the queue is full
        answers = [Visitor(site.one.url).ask(""), ticker(site.one, "CACHED")]
        still_waiting = sum(not visitor.done() for visitor in waiting)
        site.yahoo.behave("ok")
    assert all("charts" in answer for answer in answers)
    assert still_waiting > 0


def test_a_spoilt_entry_is_downloaded_again(site):
    site.redis.set("sohp:1:Yahoo Finance:SPOILT", "v1.rubbish")
    assert "charts" in ticker(site.two, "SPOILT")


def test_with_redis_down_each_instance_carries_on(site):
    site.store.stop()
    try:
        assert ticker(site.one, "ALONE")["charts"] == ticker(site.two, "ALONE")["charts"]
    finally:
        site.store.start()
    assert site.yahoo.downloads.count("ALONE") == 2
