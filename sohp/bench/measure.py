"""Clocks and memory gauges."""

import itertools
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence

Job = Callable[[float], object]
Clock = Callable[[], float]

# On a busy machine the wall clock stretches every call that outlasts a time slice, and no shorter one, which
# bends the ratios. Windows counts a thread's time in steps too coarse to use.
CLOCK, _now = ("wall time", time.perf_counter) if sys.platform == "win32" else ("CPU time", time.thread_time)

_calls = itertools.count(1)


def fresh(lamb: float) -> float:
    """A lambda close to `lamb` that no earlier call had, so that no cache helps."""
    return lamb * (1 + 1e-14 * next(_calls))


def median_seconds(jobs: Sequence[Job], lamb: float, budget: float, clock: Clock = _now) -> list[float]:
    """Each job's median time over 3 to 31 rounds, as `budget` seconds allow.

    The jobs take turns, so that a change in the machine's load falls on all of them. A quick job is called
    again and again in its turn, or its only call would pay for the caches that the job before it emptied.
    """
    samples: list[list[float]] = [[] for _ in jobs]
    deadline = time.perf_counter() + budget
    for done in range(31):
        if done >= 3 and time.perf_counter() > deadline:
            break
        for job, times in zip(jobs, samples, strict=True):
            times += _turn(job, lamb, budget / 50, clock)
    return [statistics.median(times) for times in samples]


def _turn(job: Job, lamb: float, seconds: float, clock: Clock) -> Iterator[float]:
    """The time of one call, and of as many more as start within `seconds`."""
    while seconds >= 0:
        value, start = fresh(lamb), clock()
        job(value)
        spent = clock() - start
        seconds -= spent
        yield spent


def peak_bytes(job: Job, lamb: float) -> int:
    """The most memory that Python and numpy hold at once for the job, its result included."""
    already = tracemalloc.is_tracing()
    tracemalloc.start()
    tracemalloc.reset_peak()
    try:
        before = tracemalloc.get_traced_memory()[0]
        job(fresh(lamb))
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not already:
            tracemalloc.stop()
