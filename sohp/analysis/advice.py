"""Where a view's settings will mislead: one line that says so, and the change that mends it."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from sohp.analysis.view import Analysis
from sohp.data.dataset import Notice
from sohp.data.nature import is_price, suits_logs
from sohp.data.prepare import Prepared
from sohp.errors import Remedy

_PERIODS = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "annual": "year"}

# None of this depends on λ. An entry lives only as long as its series.
_traits: WeakKeyDictionary[Prepared, bool] = WeakKeyDictionary()


def advice(analysis: Analysis) -> Notice | None:
    """The one line that matters most, if any does."""
    return next(all_advice(analysis), None)


def all_advice(analysis: Analysis) -> Iterator[Notice]:
    """The gravest first: the wrong data, then a wrong reading of it."""
    settings, dataset, series = analysis.settings, analysis.dataset, analysis.series
    if series not in _traits:
        _traits[series] = not series.log and suits_logs(dataset, series.values)
    grows = _traits[series]
    if series.resampled == "last" and settings.agg is None and not is_price(dataset):
        period = _PERIODS[series.frequency or "daily"]
        yield Notice(
            f"Each {period} is shown by its last value alone, which misses what happened before it.",
            (Remedy("Use means", {"agg": "mean"}),),
        )
    if grows:
        yield Notice(
            "This series grows, so in its own units recent gaps look bigger than early ones.",
            (Remedy("Show in per cent", {"log": "1"}),),
        )
