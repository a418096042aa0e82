"""Value axes that just hold their lines, with round and evenly sized labels on a log scale."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sohp.figures.style import y_axis

_MOST_TICKS = 9
_SUFFIXES = ((1e12, "T"), (1e9, "B"), (1e6, "M"))


def fitted_axis(lines: Sequence[np.ndarray], *, log: bool = False, **more: Any) -> dict[str, Any]:
    values = np.concatenate([np.empty(0), *lines])
    values = values[np.isfinite(values) & ((values > 0) if log else True)]
    if not len(values):
        values = np.ones(1)
    ends = np.array([values.min(), values.max()])
    low, high = (np.log10(ends) if log else ends).tolist()
    room = 0.04 * high - 0.04 * low
    if room <= 1e-12 * abs(high):
        room = 0.04 if log else 0.04 * abs(high) or 1.0
    # Rounded outwards, so that a small change of λ leaves the axis where it is.
    step = 2.0 ** math.ceil(math.log2(room))
    low, high = step * math.floor((low - room / 2) / step), step * math.ceil((high + room / 2) / step)
    hover = ",.2f" if 5 <= np.abs(ends).max() < 1e9 and not (log and ends[0] < 1) else ",.5~g"
    scale = log_ticks(low, high) if log else {"type": "linear"}
    # Measuring the labels slows a redraw, so only those that may be too long for the margin are measured.
    size = float(np.abs(ends).max())
    wide = size > 0 and not (1e-2 < size < 1e12 and float(ends[0]) < float(ends[1]) - 1e-2 * size)
    return y_axis(**{**scale, "range": [low, high], "hoverformat": hover, "automargin": wide, **more})


def log_ticks(low: float, high: float) -> dict[str, Any]:
    """For an axis from 10^low to 10^high. plotly's own choice crowds the labels and mixes their sizes."""
    low, high = max(low, -300), min(high, 300)
    if high - low < 0.7:
        ticks = _even_ticks(10**low, 10**high)
    else:
        powers = range(math.floor(low), math.floor(high) + 1)
        for multiples in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
            candidates = (multiple * 10.0**power for power in powers for multiple in multiples)
            ticks = [tick for tick in candidates if low <= math.log10(tick) <= high]
            if len(ticks) <= _MOST_TICKS:
                break
        ticks = ticks[:: math.ceil(len(ticks) / _MOST_TICKS)]
    return {"type": "log", "tickvals": ticks, "ticktext": [_label(tick) for tick in ticks]}


def _even_ticks(low: float, high: float) -> list[float]:
    if high <= low:
        return []
    power = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(size * power for size in (1, 2, 5, 10) if 7 * size * power >= high - low or size == 10)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _label(tick: float) -> str:
    if not 1e-4 <= tick < 1e15:
        mantissa, exponent = f"{tick:.5e}".split("e")
        return f"{float(mantissa):g}e{int(exponent)}".replace("-", "−")
    size, suffix = next((pair for pair in _SUFFIXES if tick >= pair[0]), (1, ""))
    return f"{tick / size:,.10g}{suffix}"
