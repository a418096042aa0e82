"""Series from FRED, the St. Louis Fed's database, by id. No key is needed."""

import re
import time
from typing import NamedTuple

import requests

from sohp.data import fetcher
from sohp.data.dataset import Dataset, Order
from sohp.data.files import read_bytes
from sohp.data.remote import Remote
from sohp.errors import InputError, NotFoundError, quoted

SOURCE = "FRED"
URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"
MAX_REPLY = 4_000_000


class Favourite(NamedTuple):
    label: str
    name: str
    unit: str
    flip: bool = False


# FRED's file has neither a title nor a unit.
FAVOURITES = {
    "GDPC1": Favourite("Real GDP", "US real GDP", "Billions of chained dollars"),
    "UNRATE": Favourite("Unemployment", "US unemployment rate", "Per cent", flip=True),
    "INDPRO": Favourite("Industrial production", "US industrial production", "Index"),
    "CPIAUCSL": Favourite("CPI", "US consumer price index", "Index"),
}


def load(order: Order) -> Dataset:
    series_id = order.id.strip().upper()
    if not re.fullmatch(r"[A-Z0-9_]{1,40}", series_id):
        raise InputError(f"{quoted(order.id)} is not a FRED series id; ids look like GDPC1 or UNRATE.")
    return files.get(series_id)


def _download(series_id: str) -> Dataset:
    try:
        reading = read_bytes(_reply(series_id))
    except requests.Timeout:
        raise fetcher.timed_out(SOURCE) from None
    except InputError:  # an error page sent with status 200
        raise fetcher.unavailable(SOURCE) from None
    if reading.column.upper() not in (series_id, "VALUE"):
        raise _unknown(series_id)
    known = FAVOURITES.get(series_id)
    return Dataset(
        reading.series,
        name=f"{known.name} ({series_id})" if known else series_id,
        origin="FRED, Federal Reserve Bank of St. Louis",
        unit=known.unit if known else "",
        aggregate="mean",
        recessions="nber",
        flip=known.flip if known else False,
    )


def _reply(series_id: str) -> bytes:
    end = time.monotonic() + fetcher.DEADLINE
    with requests.get(URL, {"id": series_id}, timeout=fetcher.DEADLINE, stream=True) as reply:
        if reply.status_code in (400, 404):
            raise _unknown(series_id)
        if reply.status_code == 429:
            raise fetcher.rate_limited(SOURCE)
        reply.raise_for_status()
        body = bytearray()
        for chunk in reply.iter_content(16_384):
            body += chunk
            if len(body) > MAX_REPLY:
                raise fetcher.unavailable(SOURCE)
            if time.monotonic() > end:
                raise fetcher.timed_out(SOURCE)
    return bytes(body)


def _unknown(series_id: str) -> NotFoundError:
    return NotFoundError(f"FRED has no series {quoted(series_id)}; the id stands beside its title on FRED.")


files = Remote(SOURCE, _download)
