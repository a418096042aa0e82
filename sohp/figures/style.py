"""What all charts share. Colours suit both light and dark pages; the stylesheet recolours the text."""

import base64
import html
from typing import Any

import numpy as np

from sohp.analysis.catalog import Filter

Figure = dict[str, Any]

FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif'
INK = "#454f5e"
DATA = "#8a93a1"
TRUTH = "#7b61c9"
BAND = "rgba(128, 138, 155, 0.2)"
GRID = "rgba(128, 138, 155, 0.18)"
RULE = "rgba(128, 138, 155, 0.6)"
DASHES = {
    "solid": "",
    "dot": "3,2",
    "dash": "6,4",
    "longdash": "11,3",
    "dashdot": "8,2,2,2",
    "dashdotdot": "5,2,1,2,1,2",
    "longdashdot": "14,3,3,3",
}
CONFIG = {"displayModeBar": False, "showSendToCloud": False, "typesetMath": False, "showTips": False}
# plotly would otherwise measure every label at every redraw, to turn or hide it.
_AXIS = {"zeroline": False, "fixedrange": True, "tickangle": 0, "ticklabeloverflow": "allow"}


def text(raw: str) -> str:
    """A user's text, safe from plotly's HTML, its hover templates and MathJax."""
    return html.escape(raw, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def shortened(raw: str, most: int) -> str:
    return raw if len(raw) <= most else raw[: most - 1] + "…"


def typed(values: np.ndarray) -> dict[str, str]:
    """Values in plotly's binary form, in single precision wherever that draws the same line."""
    seen = values[np.isfinite(values)]
    size = float(np.abs(seen).max(initial=0.0))
    single = size == 0 or (1e-30 < size < 1e30 and seen.max() - seen.min() > 1e-3 * size)
    kind = "f4" if single else "f8"
    return {"dtype": kind, "bdata": base64.b64encode(values.astype(f"<{kind}").tobytes()).decode()}


class Style:
    """Sizes for a desk, or enlarged for a projector."""

    def __init__(self, present: bool = False) -> None:
        self.scale = 1.75 if present else 1.0

    def line(self, colour: str, width: float = 1.8, dash: str = "solid") -> dict[str, Any]:
        pattern = ",".join(f"{int(part) * self.scale:g}px" for part in DASHES[dash].split(",") if part)
        return {"color": colour, "width": width * self.scale, "dash": pattern or "solid"}

    def filter_line(self, entry: Filter, width: float = 1.8) -> dict[str, Any]:
        return self.line(entry.colour, width, entry.dash)

    def heading(self, words: str, top: float) -> dict[str, Any]:
        """A level label above a panel, easier to read than a turned axis title."""
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": top, "xanchor": "left", "yanchor": "bottom"}
        return {"text": words, "showarrow": False, "borderpad": 2, **place}

    def axis_title(self, words: str) -> dict[str, Any]:
        return {"text": words, "standoff": 6, "font": {"size": 12 * self.scale}}

    def layout(self, *, bottom: int = 28, top: int = 22, **more: Any) -> dict[str, Any]:
        # Fixed margins spare plotly a second pass.
        margins = {"l": 52, "r": 14, "t": top, "b": bottom}
        return {
            "font": {"family": FONT, "size": 12 * self.scale, "color": INK},
            "margin": {side: size * self.scale for side, size in margins.items()},
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
            "hovermode": "x unified",
            "hoverlabel": {"bgcolor": "#fff", "namelength": -1, "font": {"size": 12 * self.scale}},
            "showlegend": False,
            **more,
        }


def x_axis(**more: Any) -> dict[str, Any]:
    rule = {"showline": True, "linecolor": RULE, "ticks": "outside", "tickcolor": RULE, "ticklen": 4}
    spike = {"spikecolor": RULE, "spikethickness": -2, "spikedash": "solid"}
    return {"showgrid": False, **_AXIS, **rule, **spike, **more}


def y_axis(**more: Any) -> dict[str, Any]:
    numbers = {"exponentformat": "B", "separatethousands": True}
    return {
        "gridcolor": GRID,
        **_AXIS,
        "ticklabelstandoff": 4,
        **numbers,
        **more,
    }


def trace(name: str, x: Any, y: np.ndarray, line: dict[str, Any], **more: Any) -> dict[str, Any]:
    # A line cannot show a value that has a gap on each side.
    gaps = np.isnan(np.concatenate([[np.nan], y, [np.nan]]))
    alone = (gaps[:-2] & ~gaps[1:-1] & gaps[2:]).any()
    look = {"mode": "lines+markers", "marker": {"size": 4}} if alone else {"mode": "lines"}
    return {"type": "scatter", **look, "name": name, "x": x, "y": typed(y), "line": line, **more}
