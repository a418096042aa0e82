"""The dates of a pandas index, however it holds them."""

import pandas as pd


def dates_of(index: pd.Index | None) -> pd.DatetimeIndex | None:
    """None unless every row has a date. A period counts as its first day."""
    dates = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
    if dates is not None and dates.inferred_type == "date":
        dates = pd.DatetimeIndex(dates)
    return dates if isinstance(dates, pd.DatetimeIndex) and not dates.hasnans else None
