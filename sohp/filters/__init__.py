"""The four filters, their streams, their stopping rules and the rules for lambda."""

from sohp.filters.lambdas import LambdaRule, cutoff_for_lambda, default_lambda, lambda_for_cutoff
from sohp.filters.one_sided import ohp_filter, sohp_filter, stopping_index
from sohp.filters.results import FilterResult, IteratedResult, StoppingIndex
from sohp.filters.stopping import Penalty, Stop
from sohp.filters.streams import IncrementalHP, IncrementalSOHP
from sohp.filters.two_sided import bhp_filter, hp_filter
from sohp.filters.warm import warm_up

__all__ = [
    "FilterResult",
    "IncrementalHP",
    "IncrementalSOHP",
    "IteratedResult",
    "LambdaRule",
    "Penalty",
    "Stop",
    "StoppingIndex",
    "bhp_filter",
    "cutoff_for_lambda",
    "default_lambda",
    "hp_filter",
    "lambda_for_cutoff",
    "ohp_filter",
    "sohp_filter",
    "stopping_index",
    "warm_up",
]
