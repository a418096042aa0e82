"""The time axis that several charts share: the zoom, the points drawn, and the recession bands."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sohp.analysis.view import Analysis
from sohp.data.prepare import Prepared
from sohp.data.recessions import recessions
from sohp.figures.style import BAND, shortened, text, x_axis
from sohp.figures.thinning import thin

MOST_POINTS = 1_500

_HOVER_DATES = {"annual": "%Y", "quarterly": "%Y Q%q", "monthly": "%B %Y"}


def locate(series: Prepared, position: str, *, end: bool = False) -> int | None:
    """Where an address's date or number falls: the first point from it, or with `end` the first after it."""
    if not series.dated:
        return int(np.searchsorted(series.dates, int(position) + end)) if position.isdigit() else None
    if position.isdigit() and len(position) != 4:
        return None
    return int(np.searchsorted(series.dates, (np.datetime64(position) + int(end)).astype("datetime64[D]")))


def window(analysis: Analysis) -> slice:
    """The points in view, and at least two. A zoom that misses the series shows all of it."""
    series, zoom = analysis.series, analysis.settings.zoom
    length = len(series.y)
    first, stop = (locate(series, zoom[0]), locate(series, zoom[1], end=True)) if zoom else (None, None)
    if first is None or stop is None or first >= length or stop == 0 or stop < first:
        return slice(0, length)
    return slice(first, stop) if stop - first >= 2 else slice(max(first - 1, 0), min(stop + 1, length))


class Timeline:
    """`lines` are those whose extremes must survive thinning; `also` are positions that must be drawn."""

    def __init__(
        self,
        analysis: Analysis,
        lines: Sequence[np.ndarray],
        most: int = MOST_POINTS,
        also: np.ndarray | None = None,
    ) -> None:
        self.analysis = analysis
        self.view = window(analysis)
        drawn = thin(lines, self.view.start, self.view.stop, most)
        self.thinned = len(drawn) < self.view.stop - self.view.start
        self.drawn = drawn if also is None else np.union1d(drawn, also)
        dates = analysis.series.dates[self.drawn]
        # As text, since plotly reads a number on a date axis in the visitor's own time zone.
        self.x: list[Any] = (dates.astype("U10") if analysis.series.dated else dates).tolist()

    def axis(self, **more: Any) -> dict[str, Any]:
        series = self.analysis.series
        hover = _HOVER_DATES.get(series.frequency or "", "%-d %B %Y") if series.dated else ",d"
        kind = "date" if series.dated else "linear"
        return x_axis(type=kind, range=[self.x[0], self.x[-1]], hoverformat=hover, fixedrange=False, **more)

    def bands(self) -> list[dict[str, Any]]:
        """Cut to the view, so that they never widen the axis."""
        left, right = self.analysis.series.dates[self.drawn[[0, -1]]]
        look = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "fillcolor": BAND}
        return [
            {"x0": str(max(first, left)), "x1": str(min(last, right)), "line": {"width": 0}, **look}
            for first, last in recessions(self.analysis.chronology)
            if last > left and first < right
        ]


def level_heading(analysis: Analysis) -> str:
    scale = "log scale" if analysis.series.log else ""
    return "  ·  ".join(filter(None, ("<b>Trend</b>", text(shortened(analysis.dataset.unit, 40)), scale)))


def data_name(analysis: Analysis) -> str:
    return text(shortened(analysis.dataset.name, 36))
