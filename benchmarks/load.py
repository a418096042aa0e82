"""A class of forty against the Procfile's command, with Yahoo replayed: `python -m benchmarks.load`."""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import requests

from benchmarks.common import daily_closes, data_argument, report
from sohp import hp_filter
from sohp.data.fetcher import DEADLINE, FAILURE_SECONDS
from sohp.data.packing import MAX_VALUES, pack
from tests.harness.host import Host, hosted
from tests.harness.standin import Listing, Mode, StandIn
from tests.harness.visitor import Visitor, drawn

VISITORS = 40
TICKER = "source=yahoo&id=INDEX"
CACHE_SECONDS = 20  # short, so that the cached ticker is stale when Yahoo fails
T = TypeVar("T")


@dataclass(frozen=True)
class Reply:
    seconds: float
    answer: dict[str, Any]

    @property
    def message(self) -> str:
        return str(self.answer.get("problem", {}).get("text", ""))


def together(visit: Callable[[int], T]) -> list[T]:
    with ThreadPoolExecutor(VISITORS) as pool:
        return list(pool.map(visit, range(VISITORS)))


def timed(visitor: Visitor, query: str) -> Reply:
    began = time.perf_counter()
    answer = visitor.ask(query)
    return Reply(time.perf_counter() - began, answer)


def hp_line(reply: Reply) -> np.ndarray:
    return np.full(1, np.nan) if reply.message else drawn(reply.answer, "HP")


def is_trend(line: np.ndarray, y: np.ndarray, lamb: float) -> bool:
    return np.allclose(line, np.exp(hp_filter(y, lamb).trend), rtol=1e-6, atol=0)


def same_ticker(host: Host, yahoo: StandIn, y: np.ndarray) -> None:
    replies = together(lambda _: timed(Visitor(host.url), TICKER))
    right = sum(is_trend(hp_line(reply), y, 14_400) for reply in replies)
    slowest = max(reply.seconds for reply in replies)
    report("Downloads for one uncached ticker", str(len(yahoo.downloads)), len(yahoo.downloads) == 1)
    report("Correct charts", f"{right} of {VISITORS}, the last after {slowest:.1f} s", right == VISITORS)


def changing_lambda(host: Host, y: np.ndarray, seconds: int, lockstep: bool) -> None:
    start, memory = time.perf_counter() + 0.5, []

    def visit(number: int) -> list[tuple[float, float, np.ndarray]]:
        visitor, random, results = Visitor(host.url), np.random.default_rng([number, lockstep]), []
        offset = 0 if lockstep else random.random()
        for second in range(seconds):
            due = start + offset + second
            time.sleep(max(due - time.perf_counter(), 0))
            lamb = float(10 ** random.uniform(2, 7))
            reply = timed(visitor, f"{TICKER}&lambda={lamb!r}")
            # From when it was due, so that a late answer counts against those behind it.
            results.append((time.perf_counter() - due, lamb, hp_line(reply)))
            if number == 0:
                memory.append(host.megabytes())
        return results

    answers = [answer for answers in together(visit) for answer in answers]
    waits, right = np.array([(took, is_trend(line, y, lamb)) for took, lamb, line in answers]).T
    median, p95 = 1000 * np.percentile(waits, [50, 95])
    warm, how = memory[len(memory) // 4], "all on the same beat" if lockstep else "each on their own beat"
    print(f"\nChanging lambda once a second for {seconds} s on {len(y):,} months, {how}")
    report("Answers with the asker's own trend", f"{right.sum():,.0f} of {len(right):,}", bool(right.all()))
    report("Wait, under 300 ms at p95", f"median {median:.0f} ms, p95 {p95:.0f} ms", p95 < 300)
    report("Peak memory, under 450 MB", f"{max(memory):.0f} MB", max(memory) < 450)
    report("Memory after the first quarter", f"{memory[-1] - warm:+.1f} MB", memory[-1] - warm < 5)


def heaviest(host: Host) -> None:
    """The costliest requests that the limits allow: each alone, and then many at once."""
    walk = np.cumsum(np.random.default_rng(0).standard_normal(MAX_VALUES))
    series = pd.Series(walk, pd.date_range("1300-01-01", periods=len(walk), unit="s"))
    file, packed = pd.DataFrame(dict.fromkeys("abc", series)).to_csv(), pack(series, {})
    costly: dict[str, Callable[[], object]] = {
        "Every rival, and the ADF rule": lambda: Visitor(host.url).ask("filters=bhp,hamilton,bk,cf&stop=adf"),
        "The replay of daily data": lambda: Visitor(host.url).ask(f"{TICKER}&freq=daily&tab=realtime"),
        "Daily data as a workbook": lambda: requests.get(f"{host.url}/data.xlsx?{TICKER}&freq=daily"),
        f"Reading a file of {len(file) / 1e6:.0f} MB": lambda: requests.post(f"{host.url}/_read", data=file),
        "250,000 points, the longest searches": lambda: Visitor(host.url).ask(
            "source=upload&lambda=1e18&penalty=printed", packed
        ),
    }
    print("\nThe costliest requests")
    for label, call in costly.items():
        began = time.perf_counter()
        call()
        print(f"{label:<58} {time.perf_counter() - began:.1f} s")
    peak = 0.0
    with ThreadPoolExecutor(20) as pool:
        calls = [pool.submit(call) for call in [*costly.values()] * 4]
        while wait(calls, timeout=0.03).not_done:
            peak = max(peak, host.megabytes())
    report("Peak memory with four of each at once, under 512 MB", f"{peak:.0f} MB", peak < 512)


def failing(host: Host, yahoo: StandIn, mode: Mode, words: str) -> None:
    time.sleep(CACHE_SECONDS + 1)
    yahoo.behave(mode)
    kinds = [TICKER, f"source=yahoo&id={mode}", "source=sample"]
    replies = together(lambda number: timed(Visitor(host.url), kinds[number % 3]))
    cached, others, samples = (replies[first::3] for first in range(3))
    print(f"\nWith Yahoo {'hanging' if mode == 'hang' else 'answering 429'}")
    for label, group, good in (
        ("Cached ticker served with its age", cached, lambda reply: "a copy from" in str(reply.answer)),
        ("Other ticker told why", others, lambda reply: words in reply.message),
        ("Sample served", samples, lambda reply: not reply.message),
    ):
        count, slowest = Counter(map(good, group))[True], max(reply.seconds for reply in group)
        met = count == len(group) and slowest < DEADLINE + 0.5
        report(label, f"{count} of {len(group)}, the last after {slowest:.2f} s", met)

    yahoo.behave("ok")
    time.sleep(FAILURE_SECONDS + 1)
    replies = together(lambda number: timed(Visitor(host.url), kinds[number % 2]))
    fresh = sum(not reply.message and "a copy from" not in str(reply.answer) for reply in replies)
    report(f"Fresh data {FAILURE_SECONDS + 1:g} s after it ends", f"{fresh} of {VISITORS}", fresh == VISITORS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, parents=[data_argument()])
    parser.add_argument("--seconds", type=int, default=60, help="how long lambda is changed for")
    options = parser.parse_args()
    closes = daily_closes(options.data)
    y = np.log(closes.groupby(pd.DatetimeIndex(closes.index).to_period("M")).last().to_numpy())
    with StandIn() as yahoo:
        yahoo.listings = {symbol: Listing("Index", closes) for symbol in ("INDEX", "LIMITED", "HANG")}
        with hosted(yahoo) as host:
            print(f"{VISITORS} visitors; {host.megabytes():.0f} MB at the start\n")
            same_ticker(host, yahoo, y)
            changing_lambda(host, y, options.seconds, lockstep=False)
            changing_lambda(host, y, options.seconds, lockstep=True)
            heaviest(host)
        with hosted(yahoo, SOHP_CACHE_SECONDS=str(CACHE_SECONDS)) as host:
            Visitor(host.url).ask(TICKER)
            failing(host, yahoo, "limited", "limiting requests")
            failing(host, yahoo, "hang", "did not answer")


if __name__ == "__main__":
    main()
