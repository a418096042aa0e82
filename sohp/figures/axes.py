"""Value axes that just hold their lines. Their labels are written here, so the browser can measure them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sohp.figures.style import y_axis

_SUFFIXES = ((1e12, "T"), (1e9, "B"), (1e6, "M"))


def fitted_axis(
    lines: Sequence[np.ndarray], *, log: bool = False, ticks: int = 7, **more: Any
) -> dict[str, Any]:
    """`ticks` is the most labels that the panel has room for."""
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
    scale = log_ticks(low, high, ticks) if log else _labelled("linear", _even_ticks(low, high, ticks))
    scale["ticktext"] = [label + more.get("ticksuffix", "") for label in scale["ticktext"]]
    return y_axis(**{**scale, "range": [low, high], "hoverformat": hover, **more})


def log_ticks(low: float, high: float, most: int = 9) -> dict[str, Any]:
    """For an axis from 10^low to 10^high. plotly's own choice crowds the labels and mixes their sizes."""
    low, high = max(low, -300), min(high, 300)
    if high - low < 0.7:
        return _labelled("log", _even_ticks(10**low, 10**high, most))
    powers = range(math.floor(low), math.floor(high) + 1)
    for multiples in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        candidates = (multiple * 10.0**power for power in powers for multiple in multiples)
        ticks = [tick for tick in candidates if low <= math.log10(tick) <= high]
        if len(ticks) <= most:
            break
    return _labelled("log", ticks[:: max(math.ceil(len(ticks) / most), 1)])


def _even_ticks(low: float, high: float, most: int) -> list[float]:
    """At least two, so that the scale can be read."""
    if not 0 < high - low < math.inf:
        return []
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    ticks: list[float] = []
    for step in (size * power for size in (1, 2, 5, 10)):
        counts = range(math.ceil(low / step), math.floor(high / step) + 1)
        if ticks and (len(ticks) <= most or len(counts) < 2):
            break
        ticks = [step * count for count in counts]
    return ticks


def _labelled(kind: str, ticks: list[float]) -> dict[str, Any]:
    return {"type": kind, "tickvals": ticks, "ticktext": [_label(tick).replace("-", "−") for tick in ticks]}


def _label(tick: float) -> str:
    if tick and not 1e-5 <= abs(tick) < 1e15:
        mantissa, exponent = f"{tick:.12e}".split("e")
        return f"{float(mantissa):.13g}e{int(exponent)}"
    size, suffix = next((pair for pair in _SUFFIXES if abs(tick) >= pair[0]), (1, ""))
    number = tick / size
    if abs(number) < 1e-3:
        return np.format_float_positional(number + 0.0, 13, fractional=False, trim="-")
    return f"{number:,.13g}{suffix}"
