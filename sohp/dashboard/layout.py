"""The page's frame. It is the same for every visitor; the answer to each request fills it in."""

from typing import Any

from dash import dcc, html

from sohp.dashboard.sidebar import sidebar
from sohp.dashboard.tabs import TABS
from sohp.dashboard.widgets import action, attributes, go, hint, table_button, tick

DOWNLOADS = {
    "data.csv": ("CSV", "every number, in full"),
    "data.xlsx": ("Excel", "with the settings"),
    "png": ("PNG", "the chart, for slides"),
    "svg": ("SVG", "the chart, for print"),
    "chart.html": ("HTML", "one file, works offline"),
    "view.py": ("Python", "lines that reproduce it"),
}


def page() -> html.Div:
    panels = [html.Div(tab.layout(), id=f"tab-{name}", className="panel") for name, tab in TABS.items()]
    fold = action(
        "Series and settings", "fold", "fold", **attributes(aria_controls="controls", aria_expanded="false")
    )
    return html.Div(
        [
            sidebar(),
            _header(),
            html.Main([_masthead(), *panels]),
            html.Footer(fold),
            _share_dialog(),
            _dialog("numbers", "The chart's numbers", hint(id="numbers-note"), _numbers()),
            dcc.Store("request"),
            dcc.Store("answer"),
        ],
        id="page",
    )


def _header() -> html.Header:
    items = [
        action([html.B(label), html.Small(about)], "download", "", **attributes(data_format=name))
        for name, (label, about) in DOWNLOADS.items()
    ]
    menu = html.Details([html.Summary("Download", className="button"), html.Div(items)], id="downloads")
    return html.Header(
        [
            html.A([html.B("SOHP"), html.Span("Trend and cycle explorer")], href="./", className="brand"),
            go(
                "Present",
                {"present": "1"},
                "button",
                id="present",
                title="Hide the controls and enlarge the chart",
            ),
            menu,
            action("Share", "share", "button primary", title="Copy this view's link and show its QR code"),
        ]
    )


def _masthead() -> html.Div:
    heading = html.Div([html.H1("Loading…", id="title"), html.P(id="credit")])
    tools = [
        action("Settings", "fold"),
        action("Share", "share"),
        go("Leave (Esc)", {"present": ""}, "button"),
    ]
    presenting = html.Div(tools, id="presenting")
    whole = html.A("Open in SOHP", id="whole", href="./", target="_blank", className="link")
    tabs = [go(tab.label, {"tab": name}, "", id=f"to-{name}") for name, tab in TABS.items()]
    legend = html.Div([html.Div(id="legend"), html.Span(id="shown-lambda")], className="legend")
    zooms = html.Div([html.Div(id="zoom"), table_button("")], className="chips")
    return html.Div(
        [
            html.Div([heading, presenting, whole], className="heading"),
            html.Nav(tabs, **attributes(aria_label="Views")),
            html.Div(id="progress", role="status"),
            html.Div(id="problem", role="alert"),
            html.Div(id="lesson"),
            html.Div(id="notices", role="status"),
            html.Div([legend, zooms], id="chart-bar"),
        ],
        id="masthead",
    )


def _dialog(name: str, title: str, *body: Any) -> html.Dialog:
    head = html.Div([html.H2(title), action("Close", "close")], className="card-head")
    return html.Dialog([head, *body], id=name, **attributes(aria_label=title))


def _numbers() -> html.Div:
    return html.Div(
        id="numbers-table", tabIndex=0, role="region", **attributes(aria_label="Table of numbers")
    )


def _copyable(label: str, name: str) -> html.Div:
    copy = action("Copy", "copy", **attributes(data_from=name, aria_label=f"Copy: {label}"))
    return html.Div([html.H3(label), html.Code(id=name), copy], className="copyable")


def _share_dialog() -> html.Dialog:
    pin = tick("Pin the end date, so that new data do not change the view", "pin", id="pin")
    return _dialog(
        "share",
        "Share this view",
        html.P(id="share-status", role="status"),
        html.Div(
            [
                html.Div(id="share-qr"),
                _copyable("Link", "share-link"),
                pin,
                _copyable("Embed the chart", "share-embed"),
            ],
            id="share-ways",
        ),
        action(
            "Download as HTML",
            "download",
            "button primary",
            id="share-file",
            **attributes(data_format="chart.html"),
        ),
    )
