"""The sidebar. A control with the id `set-NAME` stands for the address's parameter NAME."""

import math
from collections.abc import Mapping
from typing import Any

from dash import dcc, html

from sohp import formats
from sohp.analysis.catalog import FILTERS, Filter
from sohp.analysis.paper import CASES
from sohp.analysis.view import Analysis
from sohp.dashboard.widgets import action, attributes, choice, filter_key, go, hint
from sohp.data.fred import FAVOURITES
from sohp.data.prepare import frequencies_on_offer
from sohp.data.recessions import LABELS
from sohp.data.samples import SAMPLES
from sohp.data.simulated import MODELS
from sohp.filters import cutoff_for_lambda, default_lambda

PICKERS = {"yahoo": "Yahoo", "fred": "FRED", "upload": "File", "sample": "Sample"}
TICKERS = {"Apple": "AAPL", "DAX": "^GDAXI", "Gold": "GC=F", "Bitcoin": "BTC-USD"}
SLIDER_DECADES = 4
WATCHED = [
    "smoothing",
    "column",
    *(f"set-{name}" for name in ("freq", "start", "end", "log", "lambda", "filters", "recessions")),
    *(f"set-{name}" for name in ("agg", "n", "bhp_n", "stop", "seed")),
]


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


def _menu(name: str, options: Mapping[Any, str]) -> dcc.Dropdown:
    listed: Any = [{"label": label, "value": value} for value, label in options.items()]
    return dcc.Dropdown(listed, id=f"set-{name}", clearable=False, searchable=False, placeholder="")


def _series() -> html.Section:
    paper = [go(f"Paper: {case.name}", case.settings.to_params()) for case in CASES]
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
            _field(
                "Column, sheet or country",
                dcc.Dropdown(id="column", clearable=False),
                "The file's other series",
            ),
            id="columns",
        ),
    ]


def _preparation() -> html.Section:
    dates = "A year, month or day, such as 2008 or 2008-09; it is included"
    logs: Any = [{"label": "Take logs", "value": "1"}]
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
                    html.Div(
                        dcc.Checklist(logs, [], id="set-log"),
                        title="Filter the logs, so that cycles are in per cent of the trend",
                    ),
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


def _filter_option(name: str, entry: Filter) -> Any:
    return {
        "label": filter_key(entry, html.Span([html.B(entry.label), html.Small(entry.name)])),
        "value": name,
    }


def _filters() -> html.Section:
    options = [_filter_option(name, entry) for name, entry in FILTERS.items()]
    return html.Section(
        [
            html.H2("Filters"),
            dcc.Checklist(options, [], id="set-filters"),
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


def values(analysis: Analysis) -> dict[str, dict[str, Any]]:
    """The properties that make the controls show this view."""
    settings, series, params = analysis.settings, analysis.series, analysis.settings.to_params()
    offered = [{"label": name.capitalize(), "value": name} for name in frequencies_on_offer(analysis.dataset)]
    if analysis.dataset.spacing is None or analysis.dataset.spacing.frequency is None:
        offered.insert(0, {"label": "As given", "value": "given"})
    first, last = (str(day)[:7] if series.dated else "" for day in analysis.dataset.observed.index[[0, -1]])
    middle = round(math.log10(max(default_lambda(series.per_year or 4), 1)))
    low, high = middle - SLIDER_DECADES, middle + SLIDER_DECADES
    position = min(max(math.log10(analysis.lamb or 1e-9), low), high)
    return {
        "smoothing": {"min": low, "max": high, "value": round(position, 2)},
        "set-lambda": {"value": formats.smoothing(analysis.lamb)},
        "set-freq": {"options": offered, "value": series.frequency or "given"},
        "set-start": {"value": settings.start or "", "placeholder": first, "disabled": not series.dated},
        "set-end": {"value": settings.end or "", "placeholder": last, "disabled": not series.dated},
        "set-log": {"value": ["1"] if series.log else []},
        "set-filters": {"value": list(settings.filters)},
        "set-recessions": {"value": analysis.chronology, "disabled": not series.dated},
        "set-agg": {"value": settings.agg or analysis.dataset.aggregate},
        "set-stop": {"value": settings.stop},
        "set-seed": {"value": params.get("seed", ""), "disabled": settings.source != "simulated"},
        **{f"set-{name}": {"value": params.get(name, "")} for name in ("n", "bhp_n")},
    }


def parts(analysis: Analysis) -> dict[str, Any]:
    return {"cutoff": _cutoff(analysis), "rules": _rules(analysis)}


def _cutoff(analysis: Analysis) -> str:
    if analysis.lamb < 1 / 16:
        return "So little smoothing that the trend is nearly the data."
    periods, per_year = cutoff_for_lambda(analysis.lamb), analysis.series.per_year
    if per_year is None:
        return f"HP halves cycles of {formats.number(periods, 2)} observations."
    years = periods / per_year
    size, unit = (
        (years, "year") if years >= 1 else (12 * years, "month") if years >= 0.1 else (365 * years, "day")
    )
    return f"HP halves {formats.number(size, 2)}-{unit} cycles."


def _rules(analysis: Analysis) -> list[html.Button]:
    per_year = analysis.series.per_year
    if per_year is None:
        return []
    rules = (
        ("Default", default_lambda(per_year), "The convention for this frequency"),
        (
            "Ravn-Uhlig",
            default_lambda(per_year, "ravn-uhlig"),
            "1,600 on quarters, scaled by the fourth power",
        ),
        ("Basel", default_lambda(per_year, "basel"), "400,000 on quarters, as for the credit-to-GDP gap"),
    )
    return [
        choice(
            label,
            {"lambda": "" if label == "Default" else repr(float(lamb))},
            lamb == analysis.lamb,
            title=about,
        )
        for label, lamb, about in rules
    ]
