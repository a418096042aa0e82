"""What stands above every tab: the title and source, the lesson, the notices, the legend and the zoom."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sohp import formats
from sohp.analysis.summary import summarise
from sohp.analysis.view import Analysis
from sohp.dashboard.lessons import banner
from sohp.dashboard.markup import Element
from sohp.dashboard.widgets import choice, filter_key, go, key, note
from sohp.data.dataset import Notice
from sohp.data.fetcher import is_offline
from sohp.data.recessions import LABELS
from sohp.data.upload import describe
from sohp.figures.style import BAND, DATA, TRUTH, shortened
from sohp.figures.timeline import window

ZOOM_YEARS = (30, 10, 3, 1)


def parts(analysis: Analysis, fallbacks: Iterable[Notice]) -> dict[str, Any]:
    dataset, settings = analysis.dataset, analysis.settings
    credit: list[Any] = [analysis.credit]
    if settings.source == "upload":
        credit.append(f" · {describe(dataset)}")
    if dataset.latest and not is_offline():
        credit += [" · ", go(dataset.latest.label, dataset.latest.options, "link")]
    return {
        "title": analysis.title,
        "credit": credit,
        "lesson": banner(settings.lesson),
        "notices": [note(notice) for notice in (*fallbacks, *analysis.notices)],
        "legend": _legend(analysis),
        "shown-lambda": f"λ = {formats.smoothing(analysis.lamb)}",
        "zoom": _zooms(analysis),
    }


def _legend(analysis: Analysis) -> list[Element]:
    tab = analysis.settings.tab
    keys = [] if tab == "scales" else [key(shortened(analysis.dataset.name, 36), DATA, width=1.5)]
    if tab == "trends" and analysis.series.truth is not None:
        keys.append(key("True trend", f"{TRUTH}66", width=6))
    runs = analysis.runs if tab == "trends" else analysis.hp_family
    for name, run in runs.items():
        known = tab == "trends" and analysis.series.truth is not None
        error = f", error {formats.number(summarise(analysis, run).error)}" if known else ""
        # With one pass this line hides another, which would look like a fault.
        alike = f" = {'OHP' if run.filter.one_sided else 'HP'} (n = 1)" if run.n == 1 else ""
        if tab != "scales" or name == "sohp":
            keys.append(filter_key(run.filter, run.filter.label + alike + error))
    if analysis.chronology != "none":
        keys.append(key(LABELS[analysis.chronology], BAND, width=12))
    return keys


def _zooms(analysis: Analysis) -> list[Element]:
    series, zoom = analysis.series, analysis.settings.zoom
    whole = window(analysis) == slice(0, len(series.y))
    buttons = [choice("All", {"zoom": ""}, whole, title="Show all dates; drag across the chart to zoom")]
    if not series.dated:
        return buttons
    last = series.dates[-1].astype("datetime64[M]")
    spans = [years for years in ZOOM_YEARS if years * (series.per_year or 0) >= 20]
    for years in [years for years in spans if last - np.timedelta64(12 * years, "M") > series.dates[0]][:3]:
        ends = (str(last - np.timedelta64(12 * years, "M")), str(last))
        about = "Zoom to the last year" if years == 1 else f"Zoom to the last {years} years"
        buttons.append(choice(f"{years}y", {"zoom": ",".join(ends)}, zoom == ends, title=about))
    return buttons
