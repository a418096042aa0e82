"""Where the two-sided trend will settle once later data have come in."""

from dataclasses import dataclass
from typing import Any, Generic, overload

import numpy as np
import pandas as pd

from sohp.engine.jit import Floats
from sohp.errors import InputError
from sohp.filters.band_model import Forecast, History, check_level, quantile
from sohp.filters.marks import Breaks, Exclude
from sohp.filters.problem import Values
from sohp.filters.results import T
from sohp.filters.two_sided import bhp_filter

_SHIFTS = 12
# A shape whose singular value is below this share of the largest adds nothing that shows.
_NEGLIGIBLE = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class TrendBand(Generic[T]):
    """The final trend's expected value and bounds. The final cycle lies between y - upper and y - lower."""

    expected: T
    lower: T
    upper: T
    level: float
    lamb: float
    n: int

    def __repr__(self) -> str:
        settings = f"{len(self.expected):,} points, lamb={self.lamb:g}, n={self.n}"
        return f"<{100 * self.level:g}% band of {settings}: expected, lower, upper>"


@overload
def trend_band(
    y: Values,
    lamb: float | None = None,
    *,
    n: int = 1,
    level: float = 0.9,
    exclude: Exclude = None,
    breaks: Breaks = None,
    per_year: float | None = None,
) -> TrendBand[Floats]: ...
@overload
def trend_band(
    y: pd.Series,
    lamb: float | None = None,
    *,
    n: int = 1,
    level: float = 0.9,
    exclude: Exclude = None,
    breaks: Breaks = None,
    per_year: float | None = None,
) -> TrendBand[pd.Series]: ...
def trend_band(
    y: Values | pd.Series,
    lamb: float | None = None,
    *,
    n: int = 1,
    level: float = 0.9,
    exclude: Exclude = None,
    breaks: Breaks = None,
    per_year: float | None = None,
) -> TrendBand[Any]:
    """The HP trend, or the boosted one of `n` passes, as it is expected to stand after all revisions.

    The series is extended by an autoregression of its changes and filtered. The band around that trend
    holds the final one with probability `level`. It is widest at the last date and closes in the past.
    It covers revision by the filter: not revision of the data, nor doubt about the filter itself.

    `y`, `lamb`, `exclude` and `breaks` are as for `hp_filter`. The forecast has up to a year of lags, and
    12 at most; `per_year` says how long a year is where there are no dates. The series needs 20 values,
    and lambda^(1/4) if that is more.

    Reference: Kaiser and Maravall (2001), "Measuring business cycles in economic time series".

    >>> band = trend_band([t + t % 3 for t in range(40)], lamb=100)
    >>> bool(band.lower[-1] < band.expected[-1] < band.upper[-1])
    True
    """
    level = check_level(level)
    history = History(y, lamb, n, exclude, breaks, per_year)
    history.check()
    last, stop = int(history.seen[-1]), len(history.kept) - int(history.present[::-1].argmax())
    forecast = history.forecast(last, stop - 1 - last + history.horizon)
    expected = _expected(history, forecast, last, stop)
    half = _spread(history, forecast, last, stop) * quantile(level, forecast.freedom)
    rows = _restore(np.array([expected, expected - half, expected + half]), history)
    expected, lower, upper = (
        pd.Series(row, y.index, name=y.name, copy=False) if isinstance(y, pd.Series) else row for row in rows
    )
    return TrendBand(expected, lower, upper, level, history.lamb, history.n)


def _expected(history: History, forecast: Forecast, last: int, stop: int) -> Floats:
    """The trend of the series with its forecasts, up to the row before `stop`."""
    future = history.kept[last] + forecast.rises[-history.horizon :]
    extended = np.concatenate([history.kept[:stop], future])
    first, left_out = int(history.present.argmax()), None
    if first < history.seen[0]:  # as a value left out, the first has a trend; as a gap it would have none
        extended[first], left_out = 0, np.arange(len(extended)) == first
    breaks = history.breaks.tolist() or None
    trend = bhp_filter(extended, history.lamb, n=history.n, exclude=left_out, breaks=breaks).trend
    return trend[:stop]


def _spread(history: History, forecast: Forecast, last: int, stop: int) -> Floats:
    """The standard deviation of each date's revision.

    The future reaches the past through a few shapes only. Filtering each of them counts the gaps and
    breaks near the end, which the weights far from any end would not.
    """
    start = max(last - history.horizon, int(history.present.argmax()))
    passes, known = history.passes(start, stop, history.horizon), stop - start
    responses, effects = [], []
    for shape in _shapes(history):
        responses.append(passes.two_sided(np.append(np.zeros(known), shape), history.n)[:known])
        effects.append(forecast.effects(np.append(np.zeros(stop - 1 - last), shape)))
    covariance = np.einsum("ik,jk->ij", effects, effects)
    variance = np.einsum("it,it->t", covariance @ responses, responses)
    return np.append(np.zeros(start), np.sqrt(np.maximum(variance, 0)))


def _shapes(history: History) -> Floats:
    """An orthonormal basis of the weights that past dates give to the future: two rows for one pass."""
    horizon = history.horizon
    if horizon <= _SHIFTS:
        return np.eye(horizon)
    weights = np.append(history.weights, np.zeros(horizon))
    ages = np.arange(_SHIFTS) + (np.linspace(0, 1, _SHIFTS) ** 2 * 2 * history.reach).astype(int)
    shifted = np.array([weights[age : age + horizon] for age in ages])
    squares, vectors = np.linalg.eigh(np.einsum("ik,jk->ij", shifted, shifted))
    keep = squares > squares[-1] * _NEGLIGIBLE**2
    shapes: Floats = np.einsum("ji,jk->ik", vectors[:, keep] / np.sqrt(squares[keep]), shifted)
    return shapes


def _restore(rows: Floats, history: History) -> Floats:
    """Back in the caller's scale, length and order."""
    ordered = np.full((len(rows), len(history.kept)), np.nan)
    with np.errstate(over="ignore", under="ignore"):
        ordered[:, : rows.shape[1]] = np.ldexp(rows, history.exponent)
    if np.isinf(ordered).any():
        raise InputError("The band is too large to represent; rescale the series.")
    if isinstance(history.order, slice):
        return ordered
    return ordered[:, np.argsort(history.order)]
