"""A caller's series made ready for the engine, and the engine's output put back in the caller's form."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sohp.engine.jit import Floats
from sohp.engine.passes import Passes
from sohp.errors import InputError
from sohp.filters.checks import check_lambda, check_value, copy_as_floats
from sohp.filters.lambdas import lambda_from_dates

Values = Sequence[float | None] | NDArray[Any]

_NO_GAPS = np.empty(0, np.intp)
# Data larger than 2^100, or smaller than 2^-100, is scaled to 2^100 by a power of two, which is exact.
# Scaling further down would let one huge value push the others into the subnormals, and change their bits.
_SAFE_EXPONENT = 100
# A series this close to a line, relative to its size, differs from one by rounding alone.
_ROUNDING = 16 * 2.0**-52


class Problem:
    """`x` is a private copy of the series from its first observation to its last, with 0 at the `gaps`."""

    def __init__(self, y: Values | pd.Series, lamb: float | None) -> None:
        x = copy_as_floats(y)
        self._index: pd.Index | None = y.index if isinstance(y, pd.Series) else None
        self._name: Hashable = y.name if isinstance(y, pd.Series) else None
        self._length, self._start, self.gaps = len(x), 0, _NO_GAPS
        self.observed = len(x)
        largest = _largest(x)
        if math.isnan(largest):
            seen = np.flatnonzero(~np.isnan(x))
            self.observed, largest = len(seen), _largest(x[seen])
            if len(seen):
                self._start, x = int(seen[0]), x[seen[0] : seen[-1] + 1]
                self.gaps = np.flatnonzero(np.isnan(x))
        check_value(largest)
        if self.observed < 3:
            raise InputError(f"The filters need at least 3 observed values; the series has {self.observed}.")
        self.lamb = lambda_from_dates(self._index) if lamb is None else check_lambda(lamb)
        self.passes = Passes(x, self.lamb, int(self.gaps[-1]) if len(self.gaps) else 0)
        x[self.gaps] = 0
        exponent = math.frexp(largest)[1]
        self._exponent = exponent - _SAFE_EXPONENT if abs(exponent) > _SAFE_EXPONENT else 0
        self._largest = math.ldexp(largest, -self._exponent)
        self.x: Floats = np.ldexp(x, -self._exponent) if self._exponent else x

    def has_cycle(self) -> bool:
        """False where one pass leaves nothing but rounding: at lambda = 0, and on a straight line."""
        if self.lamb == 0:
            return False
        x, tolerance = self.x, _ROUNDING * self._largest
        slope, middle = (x[-1] - x[0]) / (len(x) - 1), len(x) // 2
        if not len(self.gaps) and abs(x[middle] - x[0] - slope * middle) > tolerance:
            return True
        distance = x - x[0] - slope * np.arange(len(x))
        distance[self.gaps] = 0
        return _largest(distance) > tolerance

    def split(self, residual: Floats, *, last_use: bool = False) -> tuple[Any, Any]:
        """The trend and the cycle, which take over the memory of `residual` and, on its `last_use`, of x."""
        trend = np.subtract(self.x, self._exact(residual), out=self.x if last_use else None)
        residual[self.gaps] = np.nan
        return self._restore(trend), self._restore(residual)

    def components(self, one_pass: Callable[[Floats], Floats], n: int) -> tuple[Any, ...]:
        """The trend that each of n passes takes out."""
        trends, before = [], self.x
        for _ in range(n):
            after = self._exact(one_pass(before))
            trends.append(self._restore(before - after))
            before = after
        return tuple(trends)

    def _exact(self, residual: Floats) -> Floats:
        """At lambda = 0 the engine runs just above it, to carry the trend through gaps; the cycle is 0."""
        if self.lamb == 0:
            through_gaps = residual[self.gaps]
            residual.fill(0)
            residual[self.gaps] = through_gaps
        return residual

    def _restore(self, values: Floats) -> Floats | pd.Series:
        if self._exponent:
            with np.errstate(over="ignore", under="ignore"):
                values = np.ldexp(values, self._exponent)
            if np.isinf(values).any():
                raise InputError("The trend or the cycle is too large to represent; rescale the series.")
        if len(values) < self._length:
            after = self._length - self._start - len(values)
            values = np.pad(values, (self._start, after), constant_values=np.nan)
        values.flags.writeable = False
        return values if self._index is None else pd.Series(values, self._index, name=self._name, copy=False)


def _largest(x: Floats) -> float:
    """The largest magnitude, without a temporary array; NaN if any value is."""
    return float(max(x.max(), -x.min())) if len(x) else 0.0
