"""The bundled samples, which open with no network. README.md beside this file gives their terms."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import pandas as pd

from sohp.data.dataset import Aggregate, Dataset, Order
from sohp.errors import Remedy, SettingError, quoted


class Sample(NamedTuple):
    name: str
    unit: str
    credit: str
    log: bool
    aggregate: Aggregate
    live: tuple[str, str]  # the source and id of the series as it is today
    flip: bool = False


SAMPLES = {
    "sp500": Sample(
        "S&P 500", "Index points", "Yahoo Finance via OpenIntro", True, "last", ("yahoo", "^GSPC")
    ),
    "us-gdp": Sample("US real GDP", "Billions of 2005 dollars", "BEA", True, "mean", ("fred", "GDPC1")),
    "us-unemployment": Sample(
        "US unemployment", "Per cent", "BLS", False, "mean", ("fred", "UNRATE"), flip=True
    ),
    "wti": Sample("WTI crude oil", "Dollars a barrel", "EIA", True, "last", ("fred", "DCOILWTICO")),
}
OPEN_SAMPLE = Remedy("Open the bundled S&P 500", {"source": "sample", "id": "sp500"})


def load(order: Order) -> Dataset:
    if order.id not in SAMPLES:
        raise SettingError("id", f"There is no sample {quoted(order.id)}; choose from {', '.join(SAMPLES)}.")
    return _read(order.id)


@cache
def _read(key: str) -> Dataset:
    sample = SAMPLES[key]
    with files(__name__).joinpath(f"{key}.csv").open() as text:
        series = pd.read_csv(text, index_col="date", parse_dates=True)["value"]
    return Dataset(
        series,
        name=sample.name,
        origin=f"Bundled sample, {series.index[0].year}–{series.index[-1].year} ({sample.credit})",
        unit=sample.unit,
        latest=Remedy("Load latest", {"source": sample.live[0], "id": sample.live[1]}),
        log=sample.log,
        aggregate=sample.aggregate,
        recessions="nber",
        flip=sample.flip,
    )
