"""The sweeps of `recursion` across many series at once, bit for bit, with a series in each vector lane.

A tile has a row for each step from a series' own start and a column for each lane. Past its end a lane holds
zeros, which neither sweep disturbs.
"""

import numpy as np

from sohp.engine.jit import Floats, Mask, Positions, kernel
from sohp.engine.recursion import MISSING, gains_at

WIDTH = 32
# The entries of a job. OFFSET is that of the series' first value in the flat data; at N = 0 a search chooses.
COLUMN, OFFSET, START, LENGTH, N, COSTS = range(6)
# Left to the single filter: series that it would rescale, and those so near a line that it may see no cycle.
_SMALLEST, _LARGEST, _FAINTEST = 2.0**-99, 2.0**99, 1e-11


@kernel
def find_spans(missing: Mask, starts: Positions, lengths: Positions, counts: Positions) -> None:
    """For each row of `missing`: its first value, the length from there to its last, and how many it has."""
    for j in range(len(missing)):
        row = missing[j]
        start, stop, absent = 0, len(row), 0
        for t in range(len(row)):
            absent += row[t]
        while start < stop and row[start]:
            start += 1
        while start < stop and row[stop - 1]:
            stop -= 1
        starts[j], lengths[j], counts[j] = start, stop - start, len(row) - absent


@kernel
def sweep(
    jobs: Positions,
    data: Floats,
    step: int,
    gains: Floats,
    two_sided: bool,
    costs: Floats,
    max_n: int,
    out: Floats,
    counts: Positions,
    capped: Mask,
) -> None:
    """Write each job's trend and residual into out[:, column], and its n into `counts`, or leave that 0.

    Jobs come shortest first. `step` is the distance in `data` from one row to the next. A search stops by
    BIC if `two_sided`, and otherwise by SI, with the penalties in the job's row of `costs`.
    """
    width = min(WIDTH, len(jobs))
    tiles = np.empty((2, jobs[-1, LENGTH], width))
    for first in range(0, len(jobs), width):
        batch = jobs[first : first + width]
        x, work = tiles[0, : batch[-1, LENGTH]], tiles[1, : batch[-1, LENGTH]]
        ends, n = np.zeros(width), np.zeros(width, np.intp)
        sizes = _load(batch, data, step, gains, x)
        for j in range(len(batch)):
            if sizes[j] / len(x) > _SMALLEST and sizes[j] < _LARGEST:
                ends[j], n[j] = batch[j, LENGTH], batch[j, N]
        if batch[0, N] == 0:
            _search(batch, x, work, ends, sizes, gains, two_sided, costs, max_n, n, capped)
        _copy(x, work)
        for done in range(1, n.max() + 1):
            _pass(work, ends, gains, two_sided)
            for j in range(len(batch)):
                if n[j] == done:
                    _store(batch[j], x, work, j, out)
                    counts[batch[j, COLUMN]] = done


@kernel
def _load(batch: Positions, data: Floats, step: int, gains: Floats, x: Floats) -> Floats:
    """Fill the tile, with 0 at gaps. Returns each lane's 1-norm."""
    sizes = np.zeros(x.shape[1])
    offsets = batch[:, OFFSET].astype(np.uintp)  # unsigned, so that numba tests for no negative index
    for t in range(len(x)):
        row, shift, whole = x[t], np.uintp(t * step), t < batch[0, LENGTH] and len(batch) == x.shape[1]
        if gains_at(gains, t)[2] == MISSING:
            row[:] = 0
        elif whole:
            for j in range(len(row)):
                row[j] = data[offsets[j] + shift]
        else:
            for j in range(len(row)):
                row[j] = data[offsets[j] + shift] if j < len(batch) and t < batch[j, LENGTH] else 0.0
        for j in range(len(row)):
            sizes[j] += abs(row[j])
    return sizes


@kernel
def _copy(x: Floats, work: Floats) -> None:
    source, target = x.reshape(-1), work.reshape(-1)
    for at in range(len(source)):
        target[at] = source[at]


@kernel
def _store(job: Positions, x: Floats, work: Floats, lane: int, out: Floats) -> None:
    start, stop = job[START], job[START] + job[LENGTH]
    for part in range(2):
        out[part, job[COLUMN], :start] = out[part, job[COLUMN], stop:] = np.nan
    trend, cycle = out[0, job[COLUMN], start:stop], out[1, job[COLUMN], start:stop]
    for t in range(len(trend)):
        residual = work[t, lane]
        trend[t], cycle[t] = x[t, lane] - residual, residual


@kernel
def _pass(x: Floats, ends: Floats, gains: Floats, two_sided: bool) -> Floats:
    """One pass in place. Returns each cycle's sum of squares if `two_sided`, and otherwise its 1-norm."""
    width = x.shape[1]
    level, slope, norm = np.zeros(width), np.zeros(width), np.zeros(width)
    for t in range(len(x)):
        a, b, w = gains_at(gains, t)
        scale, weight = (1.0, 0.0) if w == MISSING else (w, 1.0)
        a, b = a * weight, b * weight
        for j in range(width):
            ahead = level[j] + slope[j]
            v = x[t, j] - ahead
            v = v if t < ends[j] else 0.0
            level[j], slope[j], x[t, j] = ahead + a * v, slope[j] + b * v, scale * v
            norm[j] += weight * abs(scale * v)
    if not two_sided:
        return norm
    r0, r1, squares = np.zeros(width), np.zeros(width), np.zeros(width)
    for t in range(len(x) - 1, -1, -1):
        a, b, w = gains_at(gains, t)
        weight = 0.0 if w == MISSING else 1.0
        for j in range(width):
            residual = x[t, j] = x[t, j] - a * r0[j] - b * r1[j]
            r0[j] += weight * residual
            r1[j] += r0[j]
            squares[j] += weight * residual * residual
    return squares


@kernel
def _search(
    batch: Positions,
    x: Floats,
    work: Floats,
    ends: Floats,
    sizes: Floats,
    gains: Floats,
    two_sided: bool,
    costs: Floats,
    max_n: int,
    n: Positions,
    capped: Mask,
) -> None:
    """Write each lane's n, as `choose_boosting` or `choose_by_si` finds it; 0 if this search cannot."""
    _copy(x, work)
    first = fits = _pass(work, ends, gains, two_sided)
    best, going = np.full(len(batch), np.inf), np.zeros(len(batch), np.bool_)
    for j in range(len(batch)):
        going[j] = ends[j] > 0 and (np.sqrt(first[j]) if two_sided else first[j]) > _FAINTEST * sizes[j]
    for done in range(1, costs.shape[1]):
        if done > 1:
            fits = _pass(work, ends, gains, two_sided)
        for j in range(len(batch)):
            if going[j]:
                fit, cost = fits[j] / first[j], costs[batch[j, COSTS]]
                better = fit + cost[done - 1] < best[j]
                if better:
                    best[j], n[j] = fit + cost[done - 1], done
                going[j] = better if two_sided else cost[done] < best[j] and fit != 0
        if not going.any():
            return
    for j in range(len(batch)):
        capped[batch[j, COLUMN]] = going[j]
        if going[j] and costs.shape[1] <= max_n:
            n[j] = 0
