"""The main chart: the series and its trends over recession bands, with the cycles below on the same axis."""

from typing import Any

from sohp.analysis.view import Analysis
from sohp.figures.axes import fitted_axis
from sohp.figures.style import DATA, RULE, TRUTH, Figure, Style, trace
from sohp.figures.timeline import MOST_POINTS, Timeline, data_name, level_heading

_CYCLES_TOP = 0.29


def trends_figure(analysis: Analysis, most: int = MOST_POINTS) -> Figure:
    series, runs, style = analysis.series, analysis.runs.values(), Style(analysis.settings.present)
    time = Timeline(analysis, [series.y, *(run.cycle for run in runs)], most)
    x, drawn = time.x, time.drawn

    levels = [series.values[drawn]]
    data = [trace(data_name(analysis), x, levels[0], style.line(DATA, 1.1))]
    if series.truth is not None:
        levels.append(series.in_units(series.truth[drawn]))
        data.append(trace("True trend", x, levels[-1], style.line(TRUTH, 5), opacity=0.4))
    for run in runs:
        levels.append(series.in_units(run.trend[drawn]))
        data.append(trace(run.filter.label, x, levels[-1], style.filter_line(run.filter)))
    gaps = [series.as_gap(run.cycle[drawn]) for run in runs]
    for run, gap in zip(runs, gaps, strict=True):
        line = style.filter_line(run.filter, 1.2)
        data.append(trace(f"{run.filter.label} cycle", x, gap, line, yaxis="y2", showlegend=False))
    if series.unfinished and drawn[-1] == len(series.y) - 1:
        marker = {"symbol": "circle-open", "size": 9 * style.scale, "color": DATA, "line": {"width": 2}}
        look = {"mode": "markers", "marker": marker, "cliponaxis": False, "hoverinfo": "name"}
        data.append(trace("Unfinished period", x[-1:], series.values[-1:], {}, **look))

    layout = style.layout(
        xaxis=time.axis(anchor="y2" if gaps else "y"),
        yaxis=fitted_axis(levels, log=series.log, domain=[_CYCLES_TOP + 0.07 if gaps else 0, 1]),
        shapes=time.bands(),
        annotations=[style.heading(level_heading(analysis), 1)],
        meta={"thinned": time.thinned},
    )
    if gaps:
        in_percent: dict[str, Any] = {"ticksuffix": "%", "hoverformat": "+.1f"} if series.log else {}
        unit = "per cent of trend" if series.log else "series minus trend"
        layout["yaxis2"] = fitted_axis(
            gaps, domain=[0, _CYCLES_TOP], zeroline=True, zerolinecolor=RULE, **in_percent
        )
        layout["annotations"].append(style.heading(f"<b>Cycle</b>  ·  {unit}", _CYCLES_TOP))
    return {"data": data, "layout": layout}
