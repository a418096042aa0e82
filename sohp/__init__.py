"""Split an economic or market series into trend and cycle."""

from sohp.data.files import read_series
from sohp.filters import (
    IncrementalHP,
    IncrementalSOHP,
    bhp_filter,
    cutoff_for_lambda,
    default_lambda,
    hp_filter,
    lambda_for_cutoff,
    ohp_filter,
    sohp_filter,
)

__all__ = [
    "IncrementalHP",
    "IncrementalSOHP",
    "bhp_filter",
    "cutoff_for_lambda",
    "default_lambda",
    "hp_filter",
    "lambda_for_cutoff",
    "ohp_filter",
    "read_series",
    "sohp_filter",
]
