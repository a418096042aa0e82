"""The paper's timing figure, measured on this machine."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from cachetools import TTLCache, cached
from threadpoolctl import threadpool_limits

from sohp.engine import textbook
from sohp.filters import IncrementalHP, hp_filter

LAMBDA = 14_400.0
MATRIX_LENGTHS = (50, 100, 200, 350, 600)
ENGINE_LENGTHS = (*MATRIX_LENGTHS, 3_000, 20_000, 100_000)
KEEP_SECONDS = 600
METHODS = ("Direct inverse", "Paper's recursion", "Linear-time engine")


@dataclass(frozen=True)
class Lane:
    method: str
    lengths: tuple[int, ...]
    seconds: tuple[float, ...]

    @property
    def slope(self) -> float:
        """The power of the length, fitted to the three longest runs, where fixed costs matter least."""
        return float(np.polyfit(np.log(self.lengths[-3:]), np.log(self.seconds[-3:]), 1)[0])


@dataclass(frozen=True)
class Race:
    whole: tuple[Lane, ...]  # filtering a whole series
    one_more: tuple[Lane, ...]  # taking in one more observation
    measured: float


# Those who ask during a race wait for its result, so that only one runs at a time.
@cached(TTLCache(1, KEEP_SECONDS), condition=threading.Condition())
def race() -> Race:
    # One core for all three. On a busy machine, threads make small matrices a hundred times slower.
    with threadpool_limits(1, "blas"):
        return _run_race()


def _run_race() -> Race:
    y = np.cumsum(np.random.default_rng(0).standard_normal(ENGINE_LENGTHS[-1]))

    def lane(method: str, lengths: tuple[int, ...], timed: Callable[[np.ndarray], float]) -> Lane:
        return Lane(method, lengths, tuple(timed(y[:length]) for length in lengths))

    direct, paper, engine = METHODS
    # The direct inverse has no update: one more observation means solving again.
    inverse = lane(direct, MATRIX_LENGTHS, lambda part: _best(textbook.direct_inverse, part, LAMBDA))
    whole = (
        inverse,
        lane(paper, MATRIX_LENGTHS, lambda part: _best(textbook.matrix_recursion, part, LAMBDA)),
        lane(engine, ENGINE_LENGTHS, lambda part: _best(hp_filter, part, LAMBDA)),
    )
    one_more = (
        inverse,
        lane(paper, MATRIX_LENGTHS, _matrix_step),
        lane(engine, ENGINE_LENGTHS, _stream_step),
    )
    return Race(whole, one_more, time.time())


def _matrix_step(y: np.ndarray) -> float:
    past = y[:-1]
    bends = np.diff(np.eye(len(past)), 2, axis=0)
    inverse = np.linalg.inv(np.eye(len(past)) + LAMBDA * bends.T @ bends)
    return _best(textbook.matrix_step, inverse, inverse @ past, y[-1], LAMBDA)


def _stream_step(y: np.ndarray) -> float:
    stream = IncrementalHP(LAMBDA)
    for value in y[:-1].tolist():
        stream.update(value)
    return _best(stream.update, float(y[-1]))


def _best(function: Callable[..., object], *arguments: object) -> float:
    """The fastest of 2 to 25 calls: a cold start and other visitors can only ever add time."""
    times: list[float] = []
    while len(times) < 2 or (len(times) < 25 and sum(times) < 0.03):
        began = time.perf_counter()
        function(*arguments)
        times.append(time.perf_counter() - began)
    return max(min(times), 1e-9)
