"""The sidebar. A control with the id `set-NAME` stands for the address's parameter NAME."""

from collections.abc import Mapping
from typing import Any

from dash import dcc, html

from sohp.analysis.catalog import FILTERS, Filter
from sohp.analysis.paper import CASES
from sohp.dashboard.widgets import action, attributes, filter_key, go, hint, tick
from sohp.data.fred import FAVOURITES
from sohp.data.recessions import LABELS
from sohp.data.samples import SAMPLES
from sohp.data.simulated import MODELS

PICKERS = {"yahoo": "Yahoo", "fred": "FRED", "upload": "File", "sample": "Sample"}
TICKERS = {"Apple": "AAPL", "DAX": "^GDAXI", "Gold": "GC=F", "Bitcoin": "BTC-USD"}


def sidebar() -> html.Aside:
    return html.Aside(
        [_series(), _preparation(), _smoothing(), _filters(), _more()],
        id="controls",
        **attributes(aria_label="Series and settings"),
    )


def _field(label: str, control: Any, about: str) -> html.Div:
    return html.Div([html.Label(label, htmlFor=control.id), control], className="field", title=about)


def _box(name: str, placeholder: str = "") -> dcc.Input:
    # Text, not number: a number box refuses 14,400 and sends nothing for a value off its step.
    return dcc.Input(id=f"set-{name}", value="", debounce=True, placeholder=placeholder, autoComplete="off")


# Dash's Dropdown and Checklist fail accessibility checks, so menus and ticks are plain elements.
def _menu(name: str, options: Mapping[Any, str]) -> html.Select:
    return html.Select([html.Option(label, value=key) for key, label in options.items()], id=f"set-{name}")


def _series() -> html.Section:
    paper = [
        go(f"Paper: {case.name}", {**case.settings.to_params(), "penalty": "", "filters": ""})
        for case in CASES
    ]
    panes = {
        "yahoo": paper + [go(name, {"source": "yahoo", "id": symbol}) for name, symbol in TICKERS.items()],
        "fred": [go(entry.label, {"source": "fred", "id": name}) for name, entry in FAVOURITES.items()],
        "upload": _file_pane(),
        "sample": [
            *(go(sample.name, {"source": "sample", "id": name}) for name, sample in SAMPLES.items()),
            hint("Simulated:"),
            *(go(label, {"source": "simulated", "id": name}) for name, (label, _) in MODELS.items()),
        ],
    }
    box = dcc.Input(
        id="ticker", value="", placeholder="Ticker or name", list="suggestions", autoComplete="off"
    )
    return html.Section(
        [
            html.H2(html.Label("Series", htmlFor="ticker")),
            html.Div([box, action("Load", "load", "button primary")], className="row search"),
            html.Datalist(id="suggestions"),
            html.Div(
                [
                    action(label, "pick", "", **attributes(data_source=name))
                    for name, label in PICKERS.items()
                ],
                className="segments",
                role="group",
                **attributes(aria_label="Where the series comes from"),
            ),
            *(html.Div(pane, id=f"pane-{name}", className="pane chips") for name, pane in panes.items()),
        ]
    )


def _file_pane() -> list[Any]:
    drop = [
        html.B("Choose a file"),
        " or drop it on the page",
        html.Small("CSV, Excel, ODS or zip, up to 20 MB"),
    ]
    return [
        action(drop, "browse", "drop"),
        html.Label("Or paste dates and values", htmlFor="paste"),
        dcc.Textarea(id="paste", rows=2, placeholder="2024Q1  101.3\n2024Q2  102.1", spellCheck=False),
        html.Div(
            [
                html.Label("Column, sheet or country", htmlFor="column"),
                html.Label("Search the file's series", htmlFor="column-search", className="unseen"),
                dcc.Input(id="column-search", type="search", placeholder="Search", autoComplete="off"),
                html.Select(id="column"),
            ],
            id="columns",
        ),
    ]


def _preparation() -> html.Section:
    dates = "A year, month or day, such as 2008 or 2008-09; it is included"
    logs = "Filter the logs, so that cycles are in per cent of the trend"
    return html.Section(
        [
            html.Div(
                [_field("From", _box("start"), dates), _field("To", _box("end"), dates)], className="row"
            ),
            html.Div(
                [
                    _field(
                        "Frequency",
                        _menu("freq", {}),
                        "Resample to the series' own frequency or a coarser one",
                    ),
                    tick("Take logs", "log", id="set-log", title=logs),
                ],
                className="row",
            ),
        ]
    )


def _smoothing() -> html.Section:
    slider = dcc.Input(id="smoothing", type="range", min=0, max=8, step=0.02, value=4)
    return html.Section(
        [
            html.H2(html.Label("Smoothing (λ)", htmlFor="set-lambda")),
            html.Label("Smoothing, on a log scale", htmlFor="smoothing", className="unseen"),
            html.Div([slider, _box("lambda")], className="row smoothing"),
            hint(id="cutoff"),
            html.Div(id="rules", className="chips"),
        ]
    )


def _filter_tick(name: str, entry: Filter) -> Any:
    label = filter_key(entry, html.Span([html.B(entry.label), " ", html.Small(entry.name)]))
    return tick(label, "filter", id=f"filter-{name}", title=f"Uses future data: {entry.future.lower()}")


def _filters() -> html.Section:
    family = [_filter_tick(name, entry) for name, entry in FILTERS.items() if not entry.rival]
    rivals = [_filter_tick(name, entry) for name, entry in FILTERS.items() if entry.rival]
    return html.Section(
        [
            html.H2("Filters"),
            html.Div(family),
            html.Div(rivals, className="rivals"),
            _field(
                "Shade recessions", _menu("recessions", LABELS), "Whose recession dates the grey bands show"
            ),
        ]
    )


def _more() -> html.Details:
    rules = {"bic": "BIC", "adf": "ADF test"}
    combined = {"last": "Last value", "mean": "Mean", "sum": "Sum"}
    fields = [
        _field("SOHP passes (n)", _box("n", "automatic"), "Leave empty to take the n at which SI is lowest"),
        _field("bHP passes", _box("bhp_n", "automatic"), "Leave empty to stop by bHP's rule"),
        _field(
            "bHP stops by", _menu("stop", rules), "An information criterion, or a unit-root test on the cycle"
        ),
        _field("Resample by", _menu("agg", combined), "How the values within a period are combined"),
        _field("Simulation seed", _box("seed", "1"), "Another whole number draws another simulated series"),
    ]
    return html.Details([html.Summary("More settings"), html.Div(fields, className="row")])
