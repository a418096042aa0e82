"""Series from FRED, the St. Louis Fed's database, by id. No key is needed."""

import re
import time
from typing import NamedTuple

import requests

from sohp.data import fetcher
from sohp.data.dataset import Dataset, Order
from sohp.data.files import read_bytes
from sohp.data.remote import Remote
from sohp.data.samples import SAMPLES, copy_of
from sohp.errors import InputError, NotFoundError, SohpError, quoted

SOURCE = "FRED"
URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"
MAX_REPLY = 4_000_000


class Favourite(NamedTuple):
    label: str
    name: str
    unit: str
    flip: bool = False
    log: bool = False  # logs suit it, though a link that does not ask for them gets levels


def _described(series_id: str, label: str = "") -> Favourite:
    """FRED's file has neither a title nor a unit, so they are those of the bundled copy."""
    sample = SAMPLES[series_id]
    # Less the base year, which the publisher moves every few years.
    unit = re.sub(r", .* = 100| \d{4}", "", sample.unit)
    return Favourite(label, sample.name, unit, sample.flip, sample.log)


FAVOURITES = {
    "GDPC1": _described("GDPC1", "Real GDP"),
    "UNRATE": _described("UNRATE", "Unemployment"),
    "INDPRO": _described("INDPRO", "Industrial production"),
    "CPIAUCSL": _described("CPIAUCSL", "CPI"),
}


def load(order: Order) -> Dataset:
    series_id = order.id.strip().upper()
    if not re.fullmatch(r"[A-Z0-9_]{1,40}", series_id):
        raise InputError(f"{quoted(order.id)} is not a FRED series id; ids look like GDPC1 or UNRATE.")
    try:
        return files.get(series_id)
    except SohpError as error:
        if copy := copy_of("fred", series_id):
            raise type(error)(str(error), copy) from None
        raise


def _download(series_id: str) -> Dataset:
    try:
        reading = read_bytes(_reply(series_id))
    except requests.Timeout:
        raise fetcher.timed_out(SOURCE) from None
    except InputError:  # an error page sent with status 200
        raise fetcher.unavailable(SOURCE) from None
    if reading.column.upper() not in (series_id, "VALUE"):
        raise _unknown(series_id)
    known = _described(series_id) if series_id in SAMPLES else None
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
