"""What the sidebar's controls show for a view. The browser's controls.js applies it."""

import math
from typing import Any

from sohp import formats
from sohp.analysis.catalog import FILTERS
from sohp.analysis.view import Analysis
from sohp.dashboard.markup import Element
from sohp.dashboard.widgets import choice
from sohp.data.prepare import frequencies_on_offer
from sohp.filters import LambdaRule, cutoff_for_lambda, default_lambda

SLIDER_DECADES = 4

_RULES: tuple[tuple[LambdaRule, str, str], ...] = (
    ("standard", "Default", "The convention for this frequency"),
    ("ravn-uhlig", "Ravn-Uhlig", "1,600 on quarters, scaled by the fourth power"),
    ("basel", "Basel", "400,000 on quarters, as for the credit-to-GDP gap"),
)


def values(analysis: Analysis) -> dict[str, dict[str, Any]]:
    """The properties that make the controls show this view."""
    settings, series, params = analysis.settings, analysis.series, analysis.settings.to_params()
    offered = [{"label": name.capitalize(), "value": name} for name in frequencies_on_offer(analysis.dataset)]
    if analysis.dataset.spacing is None or analysis.dataset.spacing.frequency is None:
        offered.insert(0, {"label": "As given", "value": "given"})
    first, last = (day[: 4 if series.frequency == "annual" else 7] for day in analysis.dataset.span)
    middle = round(math.log10(max(default_lambda(series.per_year or 4), 1)))
    low, high = middle - SLIDER_DECADES, middle + SLIDER_DECADES
    position = min(max(math.log10(analysis.lamb or 1e-9), low), high)
    return {
        "smoothing": {"min": low, "max": high, "value": round(position, 2)},
        "set-lambda": {"value": formats.smoothing(analysis.lamb)},
        "set-freq": {"options": offered, "value": series.frequency or "given"},
        "set-start": {"value": settings.start or "", "placeholder": first, "disabled": not series.dated},
        "set-end": {"value": settings.end or "", "placeholder": last, "disabled": not series.dated},
        "set-log": {"ariaChecked": series.log},
        **{f"filter-{name}": {"ariaChecked": name in settings.filters} for name in FILTERS},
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


def _rules(analysis: Analysis) -> list[Element]:
    per_year = analysis.series.per_year
    if per_year is None:
        return []
    buttons = []
    for rule, label, about in _RULES:
        lamb = default_lambda(per_year, rule)
        options = {"lambda": "" if rule == "standard" else repr(float(lamb))}
        buttons.append(choice(label, options, lamb == analysis.lamb, title=about))
    return buttons
