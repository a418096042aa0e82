"""Many series on the same rows: in vector lanes where enough of them share their gains, else one by one."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from typing import Literal, NamedTuple

import numba
import numpy as np

from sohp.engine import lanes
from sohp.engine.jit import Floats, Mask, Positions
from sohp.engine.passes import ZIGZAG_LENGTH, Passes
from sohp.engine.pattern import Pattern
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


class Solution(NamedTuple):
    out: Floats  # the trends and the cycles, each with a row for every column
    counts: Positions  # each column's n; 0 while it is still to do
    capped: Mask


class _Alike(NamedTuple):
    """Columns with the same gains, shortest first, each with its first row and its length from there."""

    columns: Positions
    starts: Positions
    lengths: Positions
    pattern: Pattern


class Table:
    """Each column comes out as from its own call, bit for bit. `data` may share the memory of `values`."""

    def __init__(self, values: Floats, lamb: float, mask: Mask | None, jumps: Mask | None) -> None:
        values = values.reshape(len(values), -1)
        order: Literal["C", "F"] = "F" if values.strides[0] < values.strides[1] else "C"
        self.data = np.require(values, requirements=[order, "ALIGNED"])
        self._mask = None if mask is None else np.broadcast_to(mask.reshape(len(mask), -1), values.shape)
        self._lamb, self._jumps = lamb, jumps

    def problem(self, column: int) -> Problem:
        mask = None if self._mask is None else self._mask[:, column]
        return Problem(self.data[:, column], self._lamb, mask, self._jumps)

    def solve(self, method: Method, asked: Positions) -> Solution:
        length, width = self.data.shape
        # One block for both: the allocator keeps it for the next call, but would return two to the system.
        solution = Solution(np.empty((2, width, length)), np.zeros(width, np.intp), np.zeros(width, bool))
        out, counts, capped = solution
        zigzags = method.two_sided and method.rule and length >= ZIGZAG_LENGTH
        if width >= FEWEST_COLUMNS and self._lamb and not zigzags and (method.rule != "adf" or asked.all()):
            for alike in self._sets(counts):
                if len(alike.columns) >= WIDTH // 4 and not alike.pattern.unswept:
                    self._sweep(alike, method, asked, solution)
        rest = np.flatnonzero(counts == 0)

        def one_by_one(part: slice) -> None:
            for at in rest[part].tolist():
                try:
                    out[0, at], out[1, at], choice = method.solve(self.problem(at), int(asked[at]))
                except InputError as error:
                    raise ColumnError(at, str(error)) from None
                counts[at], capped[at] = choice.n, choice.capped

        # On short columns the time goes to Python, which threads would only queue for.
        _share(one_by_one, len(rest), length if length >= ZIGZAG_LENGTH else 0)
        return solution

    def _sets(self, counts: Positions) -> Iterator[_Alike]:
        """Sets of the columns that are still to do, as `counts` tells when each set is asked for."""
        length, width = self.data.shape
        unmarked = self._mask is None and self._jumps is None
        if unmarked:  # Most tables are complete, and a look for gaps costs as much as a pass. Lanes skip any.
            whole = np.flatnonzero(~(np.isnan(self.data[0]) | np.isnan(self.data[-1])))
            yield _Alike(whole, np.zeros_like(whole), np.full_like(whole, length), Pattern(length))
        if counts.all():
            return
        missing = np.ascontiguousarray(np.isnan(self.data).T)
        starts, lengths, observed = np.empty((3, width), np.intp)
        lanes.find_spans(missing, starts, lengths, observed)
        to_do = (counts == 0) & (observed >= 3)
        # Gains count from a column's own start, so all the columns without gaps or marks share theirs.
        plain = to_do & (observed == lengths) & unmarked
        columns = np.flatnonzero(plain)[np.argsort(lengths[plain], kind="stable")]
        yield _Alike(columns, starts[columns], lengths[columns], Pattern(length))
        sets: dict[bytes, list[int]] = defaultdict(list)
        for at in np.flatnonzero(to_do & ~plain).tolist():
            left_out = b"" if self._mask is None else self._mask[:, at].tobytes()
            sets[missing[at].tobytes() + left_out].append(at)
        for same in sets.values():
            if len(same) >= WIDTH // 4:
                with suppress(InputError):  # told later, with the column's name
                    pattern = self.problem(same[0]).passes.pattern
                    yield _Alike(np.array(same), starts[same], lengths[same], pattern)

    def _sweep(self, alike: _Alike, method: Method, asked: Positions, solution: Solution) -> None:
        columns, starts, lengths, pattern = alike
        costs, cost_rows = np.empty((0, 1)), np.zeros_like(columns)
        if not asked.all():
            observed, cost_rows = np.unique(lengths - len(pattern.gaps), return_inverse=True)
            costs = np.array([_costs(method, count, self._lamb) for count in observed.tolist()])
        row_step, column_step = (stride // self.data.itemsize for stride in self.data.strides)
        offsets = columns * column_step + starts * row_step
        jobs = np.column_stack([columns, offsets, starts, lengths, asked[columns], cost_rows])
        flat = self.data.ravel("K")
        flat.flags.writeable = False  # numba would compile again for a writable array
        shared = flat, row_step, Passes(pattern, self._lamb).gains, method.two_sided, costs, method.max_n
        _share(lambda part: lanes.sweep(jobs[part], *shared, *solution), len(jobs), lengths[-1])
        if len(pattern.gaps):
            cells = np.ix_(columns, starts[0] + pattern.gaps)
            values, done = self.data.T[cells], solution.counts[columns, None] > 0
            solution.out[1][cells] = values - np.where(done, solution.out[0][cells], 0)
            solution.counts[columns[np.isinf(values).any(axis=1)]] = 0


def copied(values: Floats) -> Floats:
    """In threads, since on a large table one thread's copy takes a fifth of a whole search."""
    if values.ndim < 2 or values.shape[1] < FEWEST_COLUMNS:
        return values.copy("K")
    copy = np.empty_like(values)
    target, source = (copy, values) if copy.flags.c_contiguous else (copy.T, values.T)
    _share(lambda part: np.copyto(target[part], source[part]), *source.shape)
    return copy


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
