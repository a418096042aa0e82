"""The trend of any number of HP passes, closely, for the price of a few.

n passes at lambda leave the share (1 - s)^n / (1 - s + s c/n)^n of a wave of which one pass at lambda c/n
keeps s. With c near the number of passes to be spent, that is smooth in s however large n is, and a short
Chebyshev series in the second filter stands in for it. The error falls about 2.4 times a pass.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebinterpolate

from sohp.engine.jit import Floats, kernel
from sohp.engine.passes import Passes
from sohp.engine.pattern import Pattern

# Passes to spend, for an error below 1e-4 and 1e-2 of the cycle.
FINE, ROUGH = 11, 6


class Shortcut:
    """Exact if n is no more than the passes to `spend`."""

    def __init__(self, pattern: Pattern, lamb: float, n: int, spend: int) -> None:
        self._n, self._series = n, _series(n, spend) if n > spend else ()
        self._passes = Passes(pattern, lamb * _stiffness(n, spend) if self._series else lamb)

    def trend(self, x: Floats) -> Floats:
        """Of x, which has 0 at the gaps."""
        if not self._series:
            residual = self._passes.two_sided(x, self._n)
            return np.subtract(x, residual, out=residual)
        # The series acts on the first pass's cycle, so a line passes exactly and the level does not matter.
        cycle = self._passes.two_sided(x)
        current, previous, work = self._series[-1] * cycle, np.zeros(len(x)), np.empty(len(x))
        for k in range(len(self._series) - 2, -1, -1):
            self._passes.two_sided(current, 1, work)
            _clenshaw(previous, current, work, 2.0 if k else 1.0, self._series[k], cycle)
            current, previous = previous, current
        current -= self._passes.two_sided(current, 1, work)
        current -= cycle
        current += x
        return current


@kernel
def _clenshaw(
    previous: Floats, current: Floats, residual: Floats, factor: float, term: float, x: Floats
) -> None:
    """Clenshaw's step in 2 S - 1, over `previous`. `residual` is (1 - S) current."""
    for t in range(len(x)):
        previous[t] = factor * (current[t] - 2 * residual[t]) - previous[t] + term * x[t]


def _stiffness(n: int, spend: int) -> float:
    return 0.8 * spend / n


@lru_cache(maxsize=64)
def _series(n: int, spend: int) -> tuple[float, ...]:
    """The Chebyshev coefficients of q, where the n passes keep s + s (1 - s) q(2 s - 1)."""

    def q(u: Floats) -> Any:
        s = (u + 1) / 2
        left = ((1 - s) / (1 - s + s * _stiffness(n, spend))) ** n
        return (1 - left - s) / (s * (1 - s))

    return tuple(chebinterpolate(q, spend - 2).tolist())
