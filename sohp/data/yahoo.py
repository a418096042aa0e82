"""Daily adjusted closes and ticker suggestions from Yahoo Finance, through yfinance."""

import atexit
import logging
import re
import shutil
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import numpy as np
from cachetools import TTLCache, cached

from sohp.data import fetcher
from sohp.data.dataset import Chronology, Dataset, Order
from sohp.data.remote import Remote
from sohp.errors import InputError, NotFoundError, Remedy, SohpError, quoted

SOURCE = "Yahoo Finance"
SUGGESTION_PATIENCE = 2.5

# None leaves yfinance its own session, the only kind that Yahoo reliably accepts. Tests put theirs here.
session: Any = None

# yfinance puts the symbol into a URL path unescaped.
_SYMBOL = re.compile(r"\^?[A-Z0-9][A-Z0-9.=&_-]{0,24}")


def load(order: Order) -> Dataset:
    symbol = order.id.strip().upper()
    if not symbol:
        raise InputError("Give a ticker, such as ^GSPC, AAPL or 000001.SS.")
    if not _SYMBOL.fullmatch(symbol):
        message = f"{quoted(order.id)} is not a ticker; tickers look like ^GSPC, AAPL or 000001.SS."
        raise InputError(message, *_alternatives(order.id))
    try:
        return prices.get(symbol)
    except NotFoundError as error:
        raise NotFoundError(str(error), *_alternatives(symbol)) from None


def suggest(text: str) -> list[tuple[str, str]]:
    """Tickers and names that match what is being typed; none if Yahoo does not answer soon."""
    query = " ".join(text.lower().split())[:40]
    try:
        return _suggestions(query) if len(query) >= 2 else []
    except SohpError:
        return []


@cached(TTLCache(1024, 86_400), lock=threading.Lock())
def _suggestions(query: str) -> list[tuple[str, str]]:
    return searches.fetch(query, SUGGESTION_PATIENCE)


def _alternatives(text: str) -> list[Remedy]:
    others = [(symbol, name) for symbol, name in suggest(text) if symbol != text]
    return [Remedy(f"{name} ({symbol})", {"source": "yahoo", "id": symbol}) for symbol, name in others[:3]]


def _download(symbol: str) -> Dataset:
    with _asking(symbol) as yf:
        ticker = yf.Ticker(symbol, session=session)
        # period="max" would stop at 99 years.
        bars = ticker.history(start="1900-01-01", interval="1d", actions=False, timeout=fetcher.DEADLINE)
        if bars.empty:
            raise _unknown(symbol)
        meta = ticker.history_metadata
    closes = bars["Close"].astype(float)
    closes.index = closes.index.tz_localize(None).normalize()  # the exchange's own day
    closes = closes[np.isfinite(closes)].sort_index(kind="stable")
    closes = closes[~closes.index.duplicated(keep="last")]
    if closes.empty:
        raise _unknown(symbol)
    name = meta.get("longName") or meta.get("shortName")
    return Dataset(
        closes,
        name=f"{name} ({symbol})" if name else symbol,
        origin=f"{SOURCE}, adjusted closes",
        unit="Index points" if meta.get("instrumentType") == "INDEX" else meta.get("currency") or "",
        log=bool((closes > 0).all()),
        monthly=True,
        recessions=_chronology(meta),
    )


def _search(query: str) -> list[tuple[str, str]]:
    with _asking(query) as yf:
        found = yf.Search(query, news_count=0, lists_count=0, session=session, timeout=5).quotes
    named = ((quote["symbol"], quote.get("longname") or quote.get("shortname")) for quote in found)
    return [(symbol, str(name or symbol)[:80]) for symbol, name in named if _SYMBOL.fullmatch(symbol)]


def _chronology(meta: Mapping[str, Any]) -> Chronology:
    zone, currency = meta.get("exchangeTimezoneName") or "", meta.get("currency")
    if zone in ("America/New_York", "America/Chicago") and currency in ("USD", "USX"):
        return "nber"
    # Yahoo files exchange rates under London.
    return "euro" if currency == "EUR" and zone.startswith("Europe/") and zone != "Europe/London" else "none"


def _unknown(symbol: str) -> NotFoundError:
    return NotFoundError(
        f"{SOURCE} has no prices for {quoted(symbol)}; check the ticker, which needs a suffix "
        "outside the US, as in SAP.DE."
    )


@contextmanager
def _asking(symbol: str) -> Iterator[ModuleType]:
    """Yield yfinance, and turn its many kinds of failure into ours."""
    yf = library()
    try:
        yield yf
    except yf.exceptions.YFRateLimitError:
        raise fetcher.rate_limited(SOURCE) from None
    except yf.exceptions.YFTickerMissingError as error:
        if re.search(r"status_code|server error|unavailable", str(error), re.IGNORECASE):
            raise fetcher.unavailable(SOURCE) from None
        raise _unknown(symbol) from None
    except KeyError:  # a reply with no timestamps
        raise _unknown(symbol) from None
    except OSError as error:
        # These are curl_cffi's classes or requests', depending on the session, so go by their shape.
        if getattr(getattr(error, "response", None), "status_code", None) == 404:
            raise _unknown(symbol) from None
        if "Timeout" in type(error).__name__:
            raise fetcher.timed_out(SOURCE) from None
        raise
    finally:
        # yfinance would otherwise keep every reply, errors included, for the life of the process.
        yf.data.YfData.cache_get.cache_clear()


@cached({}, condition=threading.Condition())
def library() -> ModuleType:
    """yfinance, imported and set up on first use."""
    import yfinance

    yfinance.config.debug.hide_exceptions = False
    logging.getLogger("yfinance").setLevel(logging.CRITICAL)
    # Processes that share a time-zone database lock each other out.
    folder = tempfile.mkdtemp(prefix="sohp-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    yfinance.set_tz_cache_location(folder)
    module: ModuleType = yfinance
    return module


prices = Remote(SOURCE, _download)
searches = fetcher.Fetcher(SOURCE, _search, slots=2)
