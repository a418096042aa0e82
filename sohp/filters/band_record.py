"""How often the band held on a series' own history."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from sohp.engine.jit import Floats, Positions
from sohp.filters.band_model import MOST_LAMBDA, History, check_level, quantile
from sohp.filters.checks import check_passes
from sohp.filters.marks import Breaks, Exclude
from sohp.filters.problem import Values

_LEAST_TRIED = 10
# Rows refitted in all. It thins the dates of a long series, down to the least.
_MOST_ROWS = 300_000
# In units of lambda^(1/4): the past that the first date has, and the future that the last has.
_BEFORE, _AFTER = 5, 3
# Of a series whose largest value is about 1.
_ROUNDING = 1e-12


class BandRecord(NamedTuple):
    held: int
    tried: int


def band_record(
    y: Values | pd.Series,
    lamb: float | None = None,
    *,
    n: int = 1,
    level: float = 0.9,
    exclude: Exclude = None,
    breaks: Breaks = None,
    per_year: float | None = None,
    most: int = 60,
) -> BandRecord | None:
    """On how many past dates `trend_band`, given the data up to then, held today's trend for that date.

    Up to `most` kept dates are tried, evenly spread from 5 lambda^(1/4) after the start to 3 lambda^(1/4)
    before the end. None means that there are fewer than 10, or that the trend is never revised.
    """
    level = check_level(level)
    history = History(y, lamb, n, exclude, breaks, per_year)
    dates = _dates(history, check_passes("most", most))
    if not len(dates):
        return None
    x = np.nan_to_num(history.kept)
    final = x - history.passes(0, len(x), ahead=0).two_sided(x, history.n)
    misses, spreads, freedoms = np.empty((3, len(dates)))
    rows: dict[tuple[bytes, bytes], Floats] = {}
    for i, last in enumerate(dates.tolist()):
        start = max(last - history.horizon, 0)
        jumps = history.breaks[(history.breaks > start) & (history.breaks <= last)] - start
        pattern = np.isnan(history.kept[start:last]).tobytes(), jumps.tobytes()
        if pattern not in rows:
            rows[pattern] = _weights(history, start, last)
        past, future = rows[pattern][: -history.horizon], rows[pattern][-history.horizon :]
        forecast = history.forecast(last, history.horizon)
        expected = past @ x[start : last + 1] + future @ (x[last] + forecast.rises)
        effects = forecast.effects(future)
        misses[i], spreads[i], freedoms[i] = (
            final[last] - expected,
            math.sqrt(effects @ effects),
            forecast.freedom,
        )
    held = np.abs(misses) <= spreads * quantile(level, freedoms) + _ROUNDING
    return BandRecord(int(held.sum()), len(dates))


def _dates(history: History, most: int) -> Positions:
    """The rows to try, or none."""
    dates = history.seen[max(history.least, math.ceil(_BEFORE * history.reach)) - 1 :]
    if len(dates) and 0 < history.lamb <= MOST_LAMBDA:
        dates = dates[(dates <= dates[-1] - _AFTER * history.reach) & history.enough(dates)]
        # Neighbouring dates share their revision, so the dates must span more than one.
        if len(dates) >= max(_LEAST_TRIED, _AFTER * history.reach):
            count = min(most, len(dates), max(int(_MOST_ROWS / dates.mean()), _LEAST_TRIED))
            return dates[np.linspace(0, len(dates) - 1, count).round().astype(np.intp)]
    return dates[:0]


def _weights(history: History, start: int, last: int) -> Floats:
    """Of each value from `start` on, and each forecast, in the trend at `last`. The filter is symmetric."""
    passes = history.passes(start, last + 1, history.horizon)
    impulse = np.zeros(passes.pattern.length)
    impulse[last - start] = 1
    weights = impulse - passes.two_sided(impulse, history.n)
    weights[passes.pattern.gaps] = 0
    return weights
