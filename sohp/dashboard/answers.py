"""The page's main callback: a view's address in, and what to show out. Nothing is kept between calls."""

import logging
from dataclasses import replace
from typing import Any

from sohp.analysis.settings import PARAMETERS, Settings
from sohp.dashboard import controls, masthead
from sohp.dashboard.limits import viewing
from sohp.dashboard.tabs import TABS
from sohp.data.dataset import Notice
from sohp.errors import InputError, SettingError, SohpError
from sohp.exports import file_stem
from sohp.figures.poster import poster_layout
from sohp.figures.style import Figure

MAX_QUERY = 4_000
FAULT = "Something went wrong on the server; it has been logged."

_log = logging.getLogger(__name__)


def answer(request: object) -> dict[str, Any]:
    """`request` has a `ticket`, the `query`, an upload's `data`, and `lenient` if it came from a link."""
    asked = request if isinstance(request, dict) else {}
    query, data, ticket = asked.get("query"), asked.get("data", ""), asked.get("ticket")
    try:
        if not isinstance(query, str) or not isinstance(data, str) or len(query) > MAX_QUERY:
            raise InputError(f"An address's parameters must be text of at most {MAX_QUERY:,} characters.")
        reply = (
            _view_of_link(query, data) if asked.get("lenient") else _view(Settings.from_query(query), data)
        )
    except SohpError as error:
        reply = {"problem": problem(error)}
    except Exception:
        _log.exception("No answer for %r", query)
        reply = {"problem": problem(SohpError(FAULT))}
    return {**reply, "ticket": ticket if isinstance(ticket, int) else None}


def problem(error: SohpError) -> dict[str, Any]:
    remedies = [{"label": remedy.label, "options": dict(remedy.options)} for remedy in error.remedies]
    return {"text": str(error), "remedies": remedies, "passing": error.status > 500}


def _view_of_link(query: str, data: str) -> dict[str, Any]:
    settings, faults = Settings.salvage(query)
    if any(fault.name == "source" for fault in faults):
        settings = replace(settings, id="")
    while True:
        try:
            return _view(settings, data, *(Notice(f"{fault} Using the default.") for fault in faults))
        except SettingError as fault:
            spec = PARAMETERS[fault.name]
            default: dict[str, Any] = {spec.name: spec.default}
            if replace(settings, **default) == settings:
                raise
            settings = replace(settings, **default)
            faults.append(fault)


def _view(settings: Settings, data: str, *fallbacks: Notice) -> dict[str, Any]:
    tab = TABS[settings.tab]
    with viewing(settings, data, costly=tab.costly) as analysis:
        scene = tab.render(analysis)
    parts = {**masthead.parts(analysis, fallbacks), **controls.parts(analysis), **scene.parts}
    return {
        "params": settings.to_params(),
        "title": analysis.title,
        "through": analysis.series.through if analysis.dataset.fetched else None,
        "file": file_stem(analysis),
        "poster": poster_layout(analysis),
        "controls": controls.values(analysis),
        "charts": {name: figure and _x_once(figure) for name, figure in scene.charts.items()},
        "parts": parts,
        "extras": scene.extras,
    }


def _x_once(figure: Figure) -> Figure:
    """Repeated dates would be most of the answer. The browser gives the first line's to those without."""
    data = figure["data"]
    others = [{**trace, "x": None} if trace["x"] is data[0]["x"] else trace for trace in data[1:]]
    return {**figure, "data": data[:1] + others}
