"""Split an economic or market series into trend and cycle."""

from sohp.filters import (
    IncrementalHP,
    IncrementalSOHP,
    bhp_filter,
    cutoff_for_lambda,
    cycle_facts,
    default_lambda,
    hp_filter,
    hpfilter,
    lambda_for_cutoff,
    ohp_filter,
    sohp_filter,
    trend_band,
    turning_points,
)
from sohp.reader import read_frame, read_series
from sohp.viewer import show

__version__ = "0.1.0"

__all__ = [
    "IncrementalHP",
    "IncrementalSOHP",
    "bhp_filter",
    "cutoff_for_lambda",
    "cycle_facts",
    "default_lambda",
    "hp_filter",
    "hpfilter",
    "lambda_for_cutoff",
    "ohp_filter",
    "read_frame",
    "read_series",
    "show",
    "sohp_filter",
    "trend_band",
    "turning_points",
]
