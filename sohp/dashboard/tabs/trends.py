"""The Trends tab: the main chart, SI against n, and the summary."""

from typing import Any

from sohp import formats
from sohp.analysis.summary import StoppingCurve, stopping_curve, summarise
from sohp.analysis.view import Analysis, Run
from sohp.dashboard.markup import html
from sohp.dashboard.tabs.tab import Scene
from sohp.dashboard.widgets import (
    card,
    chart,
    choice,
    filter_key,
    go,
    hint,
    key,
    show_sohp,
    table,
    table_button,
)
from sohp.figures.stopping import PARTS, stopping_figure
from sohp.figures.style import Style
from sohp.figures.trends import trends_figure

_PENALTIES = {
    "cumulative": "The penalty adds up over the passes, which reproduces the paper's table.",
    "printed": "The formula as the paper prints it, which does not give the paper's table.",
}


def layout() -> list[Any]:
    stopping = card(
        "How many passes?",
        html.Div([key(name, colour, dash) for name, colour, dash in PARTS], className="legend"),
        chart("si-chart", "SOHP's stopping index, SI, against the number of passes", "small"),
        hint(id="si-note"),
        tools=[html.Div(id="penalties"), table_button("si-chart")],
    )
    return [
        chart("trend-chart", "The series with its trends, and the cycles below", "main"),
        html.Div(
            [stopping, card("Summary", html.Div(id="summary"), hint(id="summary-note"))],
            className="cards uneven",
        ),
    ]


def render(analysis: Analysis) -> Scene:
    settings, run = analysis.settings, analysis.runs.get("sohp")
    curve = stopping_curve(analysis, run) if run else None
    penalties = [
        choice(label, {"penalty": name, "n": ""}, settings.penalty == name, title=_PENALTIES[name])
        for name, label in (("cumulative", "Cumulative"), ("printed", "As printed"))
    ]
    unit = (
        "in logs, and the latest gap in per cent of trend" if analysis.series.log else "in the series' units"
    )
    error = " Error is the root mean square distance from the true trend." * (
        analysis.series.truth is not None
    )
    return Scene(
        {
            "trend-chart": trends_figure(analysis),
            "si-chart": stopping_figure(curve, Style(settings.present)) if curve else None,
        },
        {
            "penalties": penalties,
            "si-note": _stopping_note(analysis, curve),
            "summary": _summary(analysis),
            "summary-note": f"Mean and variance are the cycle's, {unit}.{error} SOHP uses no future data "
            "at a fixed n, but the whole sample chooses n.",
        },
    )


def _stopping_note(analysis: Analysis, curve: StoppingCurve | None) -> list[Any]:
    settings = analysis.settings
    if curve is None:
        return ["SI chooses the number of SOHP's passes. ", show_sohp(settings.filters)]
    note: list[Any] = [f"SI is fit plus penalty. {_PENALTIES[settings.penalty]} "]
    if settings.n is None:
        return [*note, "Click the chart to set n."]
    return [*note, f"n is fixed at {curve.used}. ", go("Let SI choose", {"n": ""}, "link")]


def _summary(analysis: Analysis) -> Any:
    if not analysis.runs:
        return hint("Tick a filter to see its figures.")
    error = ["Error"] if analysis.series.truth is not None else []
    columns = ["Filter", "n", "Mean", "Variance", "Latest gap", *error, "Uses future data", "Time"]
    return table("Summary by filter", columns, (_row(analysis, run) for run in analysis.runs.values()))


def _row(analysis: Analysis, run: Run) -> list[Any]:
    summary = summarise(analysis, run)
    gap = summary.latest_gap
    fixed = run.arguments.get("n") is not None and run.filter.one_sided
    return [
        filter_key(run.filter),
        str(run.n or formats.DASH),
        formats.number(summary.mean),
        formats.number(summary.variance),
        formats.percent(gap, 1, signed=True) if analysis.series.log else formats.number(gap, signed=True),
        *([] if summary.error is None else [formats.number(summary.error)]),
        "No" if fixed else run.filter.future,
        formats.duration(run.seconds),
    ]
