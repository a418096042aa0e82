"""HP and OHP passes over one series, which share one table of gains."""

from collections.abc import Iterator

import numpy as np

from sohp.engine import recursion
from sohp.engine.jit import Floats


class Passes:
    """The gains for one lambda and one pattern of gaps. `y` is observed at both ends; NaN marks a gap."""

    def __init__(self, y: Floats, lamb: float, last_gap: int = 0) -> None:
        lamb = max(lamb, recursion.LEAST_LAMBDA)
        settle = recursion.settling_steps(lamb)
        self._q = 1 / lamb
        self._gains = np.empty((min(len(y), last_gap + settle + 2), 3))
        recursion.fill_gains(y, self._q, settle, self._gains)
        self._second = int(np.argmax(self._gains[1:, 0] > 0)) + 1 if last_gap else 1

    def one_sided(self, x: Floats, n: int = 1, out: Floats | None = None) -> Floats:
        """The residual of x after n OHP passes, n >= 1."""
        out = np.empty_like(x) if out is None else out
        for sweep in [recursion.four_one_sided] * (n // 4) + [recursion.one_sided] * (n % 4):
            sweep(x, self._gains, out)
            x = out
        return out

    def one_sided_norms(self, x: Floats) -> Iterator[float]:
        """The 1-norm of the cycle after 1, 2, 3, ... OHP passes."""
        out = np.empty_like(x)
        while True:
            yield from recursion.four_one_sided(x, self._gains, out)
            x = out

    def two_sided(self, x: Floats, n: int = 1, out: Floats | None = None) -> Floats:
        """The residual of x after n HP passes, n >= 1."""
        out = np.empty_like(x) if out is None else out
        for _ in range(n):
            self._two_sided_pass(x, out)
            x = out
        return out

    def two_sided_cycles(self, x: Floats) -> Iterator[tuple[Floats, float]]:
        """The residual and the cycle's sum of squares after 1, 2, 3, ... HP passes.

        Two buffers take turns, so a residual stays valid only while the next one is looked at.
        """
        out, spare = np.empty_like(x), np.empty_like(x)
        while True:
            yield out, self._two_sided_pass(x, out)
            x, out, spare = out, spare, out

    def _two_sided_pass(self, x: Floats, out: Floats) -> float:
        k = self._second
        head = x[: k + 1].copy()
        recursion.one_sided(x, self._gains, out)
        squares = recursion.backward(out, self._gains)
        if k > 1:
            # One observation gives no slope to correct, but the trend up to the second is a known cubic.
            j = np.arange(1.0, k)
            start, end = head[0] - out[0], head[k] - out[k]
            bend = self._q * out[0] * j * (j * j - k * k) / 6
            out[1:k] = head[1:k] - (start + (end - start) * j / k + bend)
        return squares
