"""Many series on the same rows: in vector lanes where enough of them share their gains, else one by one."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import Literal

import numba
import numpy as np

from sohp.engine import lanes
from sohp.engine.jit import Floats, Mask, Positions
from sohp.engine.passes import ZIGZAG_LENGTH
from sohp.engine.scan import copy_and_scan
from sohp.engine.traces import last_penalties, mean_penalties
from sohp.engine.vectors import WIDTH
from sohp.errors import InputError
from sohp.filters.method import Method
from sohp.filters.problem import Problem

# A narrower table is not worth compiling the lanes for, and never starts a thread. The server relies on both.
FEWEST_COLUMNS = 16
_CELLS_A_THREAD = 400_000
# A search that outlasts the first table of traces is left to the single filter.
_LONGEST_SEARCH = 255


class ColumnError(InputError):
    def __init__(self, column: int, message: str) -> None:
        super().__init__(message)
        self.column = column


class Table:
    """`data` is a private copy of the columns. Each comes out as from its own call, bit for bit."""

    def __init__(self, values: Floats, lamb: float, mask: Mask | None, jumps: Mask | None) -> None:
        values = values.reshape(len(values), -1)
        # One block: the allocator keeps it for the next call, but would return three to the system.
        block = np.empty((3, values.shape[1], len(values)))
        self._flat, self._out = block[0].reshape(-1), block[1:]
        order: Literal["C", "F"] = "F" if values.strides[0] < values.strides[1] else "C"
        self._complete = copy_and_scan(values.ravel(order), self._flat)[1] == values.size
        self.data = self._flat.reshape(values.shape, order=order)
        self._lamb, self._mask, self._jumps = lamb, mask, jumps

    def problem(self, column: int) -> Problem:
        return Problem(self.data[:, column], self._lamb, self._mask, self._jumps)

    def solve(self, method: Method, asked: Positions) -> tuple[Floats, Floats, Positions, Mask]:
        """The trends, the cycles, and each column's n and whether it is capped. It is called once."""
        (length, width), (trend, cycle) = self.data.shape, self._out
        counts, capped = np.zeros(width, np.intp), np.zeros(width, bool)
        zigzags = method.two_sided and method.rule and length >= ZIGZAG_LENGTH
        if width >= FEWEST_COLUMNS and self._lamb and not zigzags and (method.rule != "adf" or asked.all()):
            for columns, starts, lengths in self._alike():
                self._sweep(method, np.array([columns, starts, lengths, asked[columns]]), counts, capped)

        def one_by_one(columns: Positions) -> None:
            for at in columns.tolist():
                try:
                    trend[at], cycle[at], choice = method.solve(self.problem(at), int(asked[at]))
                except InputError as error:
                    raise ColumnError(at, str(error)) from None
                counts[at], capped[at] = choice.n, choice.capped

        rest = np.flatnonzero(counts == 0)
        # On short columns the time goes to Python, which threads would only queue for.
        _share(lambda part: one_by_one(rest[part]), len(rest), length if length >= ZIGZAG_LENGTH else 0)
        return trend.T, cycle.T, counts, capped

    def _alike(self) -> Iterator[tuple[Positions, Positions, Positions]]:
        """Sets of columns that have the same gains, with each one's first row and length from there."""
        length, width = self.data.shape
        starts, lengths, counts = np.zeros(width, np.intp), np.full(width, length), np.full(width, length)
        missing = (
            np.zeros((width, 0), bool) if self._complete else np.ascontiguousarray(np.isnan(self.data).T)
        )
        if not self._complete:
            lanes.find_spans(missing, starts, lengths, counts)
        # Gains count from a column's own start, so all the columns without gaps or marks share theirs.
        plain = (counts == lengths) & (self._mask is None and self._jumps is None)
        sets: dict[bytes, list[int]] = defaultdict(list)
        for at in np.flatnonzero(~plain & (counts >= 3)).tolist():
            sets[missing[at].tobytes()].append(at)
        for columns in np.flatnonzero(plain & (counts >= 3)), *map(np.array, sets.values()):
            if len(columns) >= WIDTH // 4:
                columns = columns[np.argsort(lengths[columns], kind="stable")]
                yield columns, starts[columns], lengths[columns]

    def _sweep(self, method: Method, plan: Positions, counts: Positions, capped: Mask) -> None:
        """Filter one such set, the longest column last. Where counts stays 0, a column is still to do."""
        columns, starts, lengths, asked = plan
        try:
            longest = self.problem(columns[-1])
        except InputError:
            return
        if longest.passes.pattern.unswept:
            return
        costs, cost_rows = np.empty((0, 1)), np.zeros(len(columns), np.intp)
        if not asked.all():
            observed, cost_rows = np.unique(lengths - len(longest.gaps), return_inverse=True)
            costs = np.array([_costs(method, count, self._lamb) for count in observed.tolist()])
        row_step, column_step = (stride // 8 for stride in self.data.strides)
        jobs = np.column_stack(
            [columns, columns * column_step + starts * row_step, starts, lengths, asked, cost_rows]
        )
        shared = self._flat, row_step, longest.passes.gains, method.two_sided, costs, method.max_n
        _share(
            lambda part: lanes.sweep(jobs[part], *shared, self._out, counts, capped), len(jobs), lengths[-1]
        )
        if len(longest.gaps):
            cells = np.ix_(columns, starts[0] + longest.gaps)
            values = self.data.T[cells]
            self._out[1][cells] = values - self._out[0][cells]
            counts[columns[np.isinf(values).any(axis=1)]] = 0


def _costs(method: Method, observed: int, lamb: float) -> Floats:
    """The rule's penalty for n = 1, 2, ..., to one more than a search in lanes may reach."""
    penalties = last_penalties if method.two_sided else mean_penalties
    costs = np.fromiter(islice(penalties(observed, lamb), min(method.max_n, _LONGEST_SEARCH) + 1), float)
    if method.two_sided:
        return math.log(observed) * costs
    return costs.cumsum() if method.rule == "cumulative" else costs


def _share(work: Callable[[slice], None], columns: int, length: int) -> None:
    """Do the work on all the columns, in as many threads as they are worth and NUMBA_NUM_THREADS allows."""
    allowed: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    threads = min(allowed, columns * length // _CELLS_A_THREAD, columns // FEWEST_COLUMNS)
    if threads < 2:
        return work(slice(None))
    size = WIDTH * math.ceil(columns / threads / WIDTH)
    with ThreadPoolExecutor(threads - 1) as pool:
        others = pool.map(work, [slice(first, first + size) for first in range(size, columns, size)])
        work(slice(size))
        list(others)
    return None
