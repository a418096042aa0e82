"""Builds the Dash app, and warms it so that its first visitor waits no longer than the rest."""

import json
import re

from dash import ClientsideFunction, Dash, Input, Output

from sohp.dashboard import guards, routes, static
from sohp.dashboard.answers import answer
from sohp.dashboard.layout import page
from sohp.dashboard.tabs import TABS
from sohp.data import fetcher, yahoo
from sohp.data.files import PAGE_LIMITS
from sohp.figures.style import CONFIG
from sohp.filters import warm_up

DESCRIPTION = "Split an economic or market series into trend and cycle with four Hodrick-Prescott filters."


def _index() -> str:
    facts = {"offline": fetcher.is_offline(), "fileBytes": PAGE_LIMITS.file_bytes, "plotly": CONFIG}
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
{{%metas%}}
<meta name="description" content="{DESCRIPTION}">
<meta name="color-scheme" content="light dark">
<title>{{%title%}}</title>
<link rel="icon" href="assets/icon.svg" type="image/svg+xml">
{{%css%}}
<script id="facts" type="application/json">{json.dumps(facts)}</script>
<script id="plotly" async src="{static.PLOTLY.lstrip("/")}"></script>
</head>
<body>
<noscript>SOHP needs JavaScript. The numbers alone are at data.csv, with this address's parameters.</noscript>
{{%app_entry%}}
<input id="file" type="file" hidden>
{{%config%}}
{{%scripts%}}
{{%renderer%}}
</body>
</html>"""


def create_app() -> Dash:
    app = Dash(
        __name__,
        title="SOHP: trend and cycle explorer",
        update_title=None,
        index_string=_index(),
        assets_folder=str(static.ASSETS),
        compress=True,
        enable_mcp=False,
    )
    app.layout = page()
    app.callback(Output("answer", "data"), Input("request", "data"), prevent_initial_call=True)(answer)
    app.clientside_callback(ClientsideFunction("sohp", "mounted"), Input("page", "id"))
    for tab in TABS.values():
        tab.register(app)

    app.server.register_blueprint(routes.blueprint)
    guards.install(app.server, app.csp_hashes())
    static.install(app.server)
    _warm(app)
    return app


def _warm(app: Dash) -> None:
    warm_up()
    if not fetcher.is_offline():
        yahoo.library()
    answer({"query": ""})
    client = app.server.test_client()
    for script in re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text):
        client.get(script, headers={"Accept-Encoding": "br"})
