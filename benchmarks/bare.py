"""The browser benchmark's baseline: a Dash app that only returns a ready figure when a slider moves."""

import json
import os
from itertools import cycle
from pathlib import Path
from typing import Any

from dash import Dash, Input, Output, dcc, html

# Two figures take turns, since plotly skips the drawing of an unchanged one.
first, second = json.loads(Path(os.environ["FIGURES"]).read_text())
figures = cycle([second, first])

app = Dash(__name__, compress=True, update_title=None)
app.layout = html.Div(
    [
        dcc.Input(id="smoothing", type="range", min=0, max=14, step=0.02, value=4),
        dcc.Graph(id="trend-chart", figure=first, style={"width": 1018, "height": 578}),
    ]
)
server = app.server
server.add_url_rule("/healthz", "healthz", lambda: "ok")


@app.callback(Output("trend-chart", "figure"), Input("smoothing", "value"), prevent_initial_call=True)
def redraw(_: float) -> Any:
    return next(figures)
