"""The race on tables of many series."""

import time
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from sohp.bench.measure import Job, median_seconds
from sohp.bench.peers import BANDED
from sohp.bench.races import Table, Target, ms, multiple
from sohp.engine.jit import Floats
from sohp.filters import hp_filter, sohp_filter

LAMBDA = 1_600.0
# By rows and columns: how many times faster than one banded solve HP is to be.
LEAST_LEADS = {(200, 5_000): 6, (5_000, 500): 2}
_LEAD_OVER_A_LOOP = 5


def tables(shapes: Sequence[tuple[int, int]], budget: float) -> Table:
    """On the wall clock, since a large table is shared among threads."""
    title = f"Tables at lambda {LAMBDA:,.0f}, n chosen: median wall time (lead over the rival)"
    table = Table(title, ["rows x columns", "filter", "rival", "its time", "C order", "F order", "DataFrame"])
    for shape in shapes:
        y = 5 + np.random.default_rng(0).normal(0, 0.01, shape).cumsum(axis=0)
        by_column, size = np.asfortranarray(y), f"{shape[0]:,} x {shape[1]:,}"
        for name, function, rival, rivals_job, least in (
            (
                "HP",
                hp_filter,
                "one solveh_banded",
                partial(BANDED.trend, by_column),
                LEAST_LEADS.get(shape, 0),
            ),
            ("SOHP", sohp_filter, "a loop over columns", partial(_loop, by_column), _LEAD_OVER_A_LOOP),
        ):
            jobs: list[Job] = [
                rivals_job,
                *(partial(function, form) for form in (y, by_column, pd.DataFrame(y))),
            ]
            jobs[-1](LAMBDA)  # compiles the lanes, outside the clock
            theirs, *ours = median_seconds(jobs, LAMBDA, budget, time.perf_counter)
            cells = [f"{ms(seconds)} ({multiple(theirs / seconds)})" for seconds in ours]
            table.rows.append([size, name, rival, ms(theirs), *cells])
            if shape in LEAST_LEADS:
                claim, lead = (
                    f"{name} on {size} at least {least} times faster than {rival}",
                    theirs / max(ours),
                )
                table.targets.append(Target(claim, f"{multiple(lead)} at worst", lead >= least))
    return table


def _loop(y: Floats, lamb: float) -> None:
    for column in y.T:
        sohp_filter(column, lamb)
