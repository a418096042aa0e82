"""A chart that stands alone, with its title, legend and source: for PNG, SVG and the HTML download."""

import html
from typing import Any

from sohp.analysis.view import Analysis
from sohp.data.recessions import LABELS
from sohp.figures.style import CONFIG, FONT, INK, shortened, text
from sohp.figures.trends import trends_figure
from sohp.formats import smoothing

MOST_POINTS = 30_000


def poster_layout(analysis: Analysis) -> dict[str, Any]:
    """To be laid over a figure's layout."""
    passes = [run.label for run in analysis.runs.values() if run.n]
    shading = [f"shaded: {LABELS[analysis.chronology]}"] if analysis.chronology != "none" else []
    about = "; ".join([f"λ = {smoothing(analysis.lamb)}", *passes, *shading])
    subtitle = f"{about}<br>Source: {text(shortened(analysis.credit, 110))}"
    return {
        "title": {
            "text": f"<b>{text(shortened(analysis.title, 85))}</b>",
            "subtitle": {"text": subtitle, "font": {"size": 13, "color": INK}},
            "font": {"size": 21, "color": "#18202c"},
            "xref": "paper",
            "x": 0,
            "yref": "container",
            "y": 0.95,
        },
        "font": {"family": FONT, "size": 13, "color": INK},
        "margin": {"l": 72, "r": 28, "t": 124, "b": 84},
        "paper_bgcolor": "#fff",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "yref": "container", "y": 0.01, "yanchor": "bottom"},
    }


def standalone_page(analysis: Analysis) -> str:
    """One HTML file with plotly inside, which needs no server and no network."""
    from plotly.io import to_html

    figure = trends_figure(analysis, MOST_POINTS)
    figure["layout"] |= poster_layout(analysis)
    for axis in ("yaxis", "yaxis2"):
        figure["layout"][axis]["fixedrange"] = False  # no server is there to refit them on a zoom
    chart = to_html(
        figure, {**CONFIG, "responsive": True}, full_html=False, validate=False, default_height="96vh"
    )
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{html.escape(analysis.title)}</title><body>{chart}</body></html>"
    )
