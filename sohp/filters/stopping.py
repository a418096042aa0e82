"""The rules that choose the number of passes: SI for SOHP, and BIC or ADF for the boosted filter."""

import math
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Literal, NamedTuple

import numpy as np

from sohp.engine.jit import Floats
from sohp.engine.traces import last_penalties, mean_penalties
from sohp.filters.adf import adf_p_value
from sohp.filters.problem import Problem

Penalty = Literal["cumulative", "printed"]
Stop = Literal["bic", "adf"]

_ADF_LEVEL = 0.05


class Choice(NamedTuple):
    n: int
    capped: bool = False
    criterion: Floats | None = None


def si_terms(problem: Problem, penalty: Penalty) -> Iterator[tuple[float, float, float]]:
    """For n = 1, 2, ...: the fit, the penalty, and the penalty at n + 1."""
    fits = _relative(problem.passes.one_sided_norms(problem.x)) if problem.has_cycle() else repeat(0.0)
    steps = mean_penalties(problem.observed, problem.lamb)
    current = next(steps)
    for fit in fits:
        following = next(steps) + (current if penalty == "cumulative" else 0)
        yield fit, current, following
        current = following


def si_path(problem: Problem, penalty: Penalty, upto: int) -> tuple[Floats, Floats]:
    """The fit and the penalty for n = 1..upto."""
    fit, cost, _ = np.array(list(islice(si_terms(problem, penalty), upto))).T.copy()
    return fit, cost


def si_values(problem: Problem, penalty: Penalty, upto: int) -> Floats:
    fit, cost = si_path(problem, penalty, upto)
    return fit + cost


def choose_by_si(problem: Problem, penalty: Penalty, max_n: int) -> Choice:
    """The global minimum. The fit is never negative and the penalty grows, which bounds the search."""
    path, best, capped = [], math.inf, True
    for fit, cost, next_cost in islice(si_terms(problem, penalty), max_n):
        path.append(fit + cost)
        best = min(best, fit + cost)
        if next_cost >= best or fit == 0:
            capped = False
            break
    return Choice(path.index(best) + 1, capped, np.array(path))


def boosting_terms(problem: Problem, stop: Stop) -> Iterator[tuple[Floats, float]]:
    """For n = 1, 2, ...: the residual, and the BIC or the ADF p-value."""
    has_cycle, first = problem.has_cycle(), 0.0
    cycles = problem.passes.two_sided_cycles(problem.x)
    if stop == "adf":
        for residual, _ in cycles:
            yield residual, adf_p_value(np.delete(residual, problem.gaps)) if has_cycle else 0.0
    # An HP cycle has mean zero, so a ratio of variances is a ratio of sums of squares.
    costs = last_penalties(problem.observed, problem.lamb)
    for (residual, squares), cost in zip(cycles, costs, strict=True):
        first = first or squares
        yield residual, (squares / first if has_cycle and first else 0.0) + math.log(problem.observed) * cost


def boosting_values(problem: Problem, stop: Stop, upto: int) -> Floats:
    return np.array([value for _, value in islice(boosting_terms(problem, stop), upto)])


def choose_boosting(problem: Problem, stop: Stop, max_n: int) -> tuple[Choice, Floats]:
    """The first local minimum of the BIC, or the first stationary cycle; and the residual there."""
    path: list[float] = []
    previous, settled = problem.x, not problem.has_cycle()
    for residual, value in islice(boosting_terms(problem, stop), max_n):
        path.append(value)
        if settled or (stop == "adf" and value <= _ADF_LEVEL):
            return Choice(len(path), False, np.array(path)), residual
        if stop == "bic" and len(path) > 1 and value >= path[-2]:
            return Choice(len(path) - 1, False, np.array(path)), previous
        previous = residual
    return Choice(max_n, True, np.array(path)), previous


def _relative(norms: Iterator[float]) -> Iterator[float]:
    first = next(norms)
    yield 1.0 if first else 0.0
    for norm in norms:
        yield norm / first if first else 0.0
