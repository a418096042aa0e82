"""The sweeps of `recursion` across many series at once, bit for bit, with a series in each vector lane.

A tile has a row for each step from a series' own start and a column for each lane. Past its end a lane's
residual is 0, which the backward sweep passes over unchanged.
"""

import numpy as np

from sohp.engine.jit import Floats, Mask, Positions, kernel
from sohp.engine.recursion import MISSING, gains_at, step
from sohp.engine.vectors import WIDTH, gather, load, load_down, magnitude, prefetch, store, until, zeros

# The entries of a job. OFFSET is that of the series' first value in the flat data; at N = 0 a search chooses.
COLUMN, OFFSET, START, LENGTH, N, COSTS = range(6)
# Left to the single filter: series that it would rescale, and those so near a line that it may see no cycle.
_SMALLEST, _LARGEST, _FAINTEST = 2.0**-99, 2.0**99, 1e-11
_BAND = 4 * WIDTH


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
    stride: int,
    gains: Floats,
    two_sided: bool,
    costs: Floats,
    max_n: int,
    out: Floats,
    counts: Positions,
    capped: Mask,
) -> None:
    """Write each job's trend and residual into out[:, column], and its n into `counts`, or leave that 0.

    Jobs come shortest first. `stride` is the distance in `data` from one row to the next. A search stops by
    BIC if `two_sided`, and otherwise by SI, with the penalties in the job's row of `costs`.
    """
    tiles = np.empty((3, jobs[-1, LENGTH], WIDTH))
    for first in range(0, len(jobs), WIDTH):
        batch = jobs[first : first + WIDTH]
        x, work = tiles[0, : batch[-1, LENGTH]], tiles[1, : batch[-1, LENGTH]]
        ends, offsets, n = np.empty(WIDTH), np.empty(WIDTH, np.intp), np.zeros(len(batch), np.intp)
        for j in range(WIDTH):  # spare lanes repeat the last job
            job = batch[min(j, len(batch) - 1)]
            ends[j], offsets[j] = job[LENGTH], job[OFFSET]
        sizes = _fill(x, data, offsets, stride, ends, gains)
        for j in range(len(batch)):
            if _SMALLEST * len(x) < sizes[j] < _LARGEST:
                n[j] = max(batch[j, N], 1)
        upcoming = data[jobs[min(first + WIDTH, len(jobs) - 1), OFFSET] :] if stride == 1 else data[:0]
        if batch[0, N] == 0:
            _search(batch, tiles, ends, sizes, gains, two_sided, costs, max_n, n, capped, upcoming, out)
        else:
            for done in range(1, max(n) + 1):
                _pass(x if done == 1 else work, work, ends, gains, two_sided, upcoming)
                _write(batch, n, done, x, work, out)
        for j in range(len(batch)):
            counts[batch[j, COLUMN]] = n[j]


@kernel
def _fill(x: Floats, data: Floats, offsets: Positions, stride: int, ends: Floats, gains: Floats) -> Floats:
    """Fill the tile, with 0 at gaps and past each end. Returns each lane's 1-norm."""
    size, sizes, adjacent = zeros(), np.empty(WIDTH), True
    for j in range(WIDTH):
        adjacent &= offsets[j] == offsets[0] + j
    for t in range(len(x)):
        if gains_at(gains, t)[2] == MISSING:
            store(x, t * WIDTH, zeros())
        elif t < ends[0] and adjacent:
            store(x, t * WIDTH, load(data, offsets[0] + t * stride))
            prefetch(data, offsets[0] + t * stride + 2 * WIDTH)
        elif t < ends[0]:
            store(x, t * WIDTH, gather(data, t * stride, offsets))
        else:
            for j in range(WIDTH):
                x[t, j] = data[offsets[j] + t * stride] if t < ends[j] else 0.0
        size = size + magnitude(load(x, t * WIDTH))
    store(sizes, 0, size)
    return sizes


@kernel
def _write(batch: Positions, n: Positions, done: int, x: Floats, work: Floats, out: Floats) -> None:
    """Copy out the lanes that end at this pass, in bands of rows that stay in the nearest cache."""
    length, cycles = out.shape[2], out[0].size
    # The processor cannot foresee so many streams: fetch the next band or, of short columns, the next batch.
    ahead = _BAND if length > 5 * _BAND else WIDTH * length
    for top in range(0, len(x), _BAND):
        for j in range(len(batch)):
            if n[j] != done:
                continue
            column, start, stop = batch[j, COLUMN], batch[j, START], min(top + _BAND, batch[j, LENGTH])
            t, at = top, column * length + start
            while t + WIDTH <= stop:
                residual = load_down(work, t * WIDTH + j)
                store(out, at + t, load_down(x, t * WIDTH + j) - residual)
                store(out, cycles + at + t, residual)
                prefetch(out, at + t + ahead)
                prefetch(out, cycles + at + t + ahead)
                t += WIDTH
            for last in range(t, stop):
                out[0, column, start + last] = x[last, j] - work[last, j]
                out[1, column, start + last] = work[last, j]
    for j in range(len(batch)):
        if n[j] == done:
            column, start, stop = batch[j, COLUMN], batch[j, START], batch[j, START] + batch[j, LENGTH]
            for t in range(start):
                out[0, column, t] = out[1, column, t] = np.nan
            for t in range(stop, length):
                out[0, column, t] = out[1, column, t] = np.nan


@kernel
def _pass(x: Floats, out: Floats, ends: Floats, gains: Floats, two_sided: bool, upcoming: Floats) -> Floats:
    """One pass from x into `out`, which may be x. Returns the norms of `backward` or `one_sided`.

    The sweep leaves the memory idle, so it fetches the `upcoming` data meanwhile.
    """
    level = slope = norm = zeros()
    shortest, norms = int(ends[0]), np.empty(WIDTH)
    for t in range(len(x)):
        a, b, w = gains_at(gains, t)
        level, slope, residual = step(level, slope, load(x, t * WIDTH), a, b, w)
        if len(upcoming):
            prefetch(upcoming, t * WIDTH)
        if t >= shortest:
            residual = until(load(ends, 0), t, residual)
        store(out, t * WIDTH, residual)
        if w != MISSING:
            norm = norm + magnitude(residual)
    if two_sided:
        r0 = r1 = norm = zeros()
        for t in range(len(x) - 1, -1, -1):
            a, b, w = gains_at(gains, t)
            residual = load(out, t * WIDTH) - a * r0 - b * r1
            store(out, t * WIDTH, residual)
            if w != MISSING:
                r0, norm = r0 + residual, norm + residual * residual
            r1 = r1 + r0
    store(norms, 0, norm)
    return norms


@kernel
def _search(
    batch: Positions,
    tiles: Floats,
    ends: Floats,
    sizes: Floats,
    gains: Floats,
    two_sided: bool,
    costs: Floats,
    max_n: int,
    n: Positions,
    capped: Mask,
    upcoming: Floats,
    out: Floats,
) -> None:
    """Set each n that is not 0 as `choose_boosting` or `choose_by_si` would, or to 0 if this cannot tell.

    The passes alternate between two tiles, so that a lane is written once the next pass has done no better.
    """
    length = batch[-1, LENGTH]
    x, work, before = tiles[0, :length], tiles[1, :length], tiles[2, :length]
    first = fits = _pass(x, work, ends, gains, two_sided, upcoming)
    best, going = np.full(len(batch), np.inf), np.zeros(len(batch), np.bool_)
    for j in range(len(batch)):
        going[j] = n[j] > 0 and (np.sqrt(first[j]) if two_sided else first[j]) > _FAINTEST * sizes[j]
        n[j] = 0
    for done in range(1, costs.shape[1]):
        if done > 1:
            work, before = before, work
            fits = _pass(before, work, ends, gains, two_sided, upcoming)
        for j in range(len(batch)):
            if going[j]:
                fit, cost = fits[j] / first[j], costs[batch[j, COSTS]]
                better = fit + cost[done - 1] < best[j]
                if better:
                    best[j], n[j] = fit + cost[done - 1], done
                going[j] = better if two_sided else cost[done] < best[j] and fit != 0
        if done > 1:
            _write(batch, n, done - 1, x, before, out)
        if not going.any() or done == costs.shape[1] - 1:
            _write(batch, n, done, x, work, out)
            break
    for j in range(len(batch)):
        capped[batch[j, COLUMN]] = going[j]
        if going[j] and costs.shape[1] <= max_n:
            n[j] = 0
