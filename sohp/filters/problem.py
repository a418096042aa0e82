"""A caller's series made ready for the engine, and the engine's output put back in the caller's form."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sohp.engine.jit import Floats
from sohp.engine.passes import Passes
from sohp.engine.scan import copy_and_scan
from sohp.errors import InputError
from sohp.filters.checks import as_floats, check_lambda, check_value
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
        values = as_floats(y)
        # One block for both: the allocator keeps it for the next call, but would return two to the system.
        x, spare = np.empty((2, len(values)))
        largest, self.observed = copy_and_scan(values, x)
        check_value(largest)
        if self.observed < 3:
            raise InputError(f"The filters need at least 3 observed values; the series has {self.observed}.")
        self._index: pd.Index | None = y.index if isinstance(y, pd.Series) else None
        self._name: Hashable = y.name if isinstance(y, pd.Series) else None
        self._length, self._start, self.gaps = len(x), 0, _NO_GAPS
        if self.observed < len(x):
            seen = np.flatnonzero(~np.isnan(x))
            self._start, x = int(seen[0]), x[seen[0] : seen[-1] + 1]
            self.gaps = np.flatnonzero(np.isnan(x))
        self.lamb = lambda_from_dates(self._index) if lamb is None else check_lambda(lamb)
        self.passes = Passes(x, self.lamb, int(self.gaps[-1]) if len(self.gaps) else 0)
        x[self.gaps] = 0
        exponent = math.frexp(largest)[1]
        self._exponent = exponent - _SAFE_EXPONENT if abs(exponent) > _SAFE_EXPONENT else 0
        self._largest = math.ldexp(largest, -self._exponent)
        self.x: Floats = np.ldexp(x, -self._exponent) if self._exponent else x
        self._spare = spare[: len(x)]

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
        return bool(np.abs(distance).max() > tolerance)

    def split(self, residual: Floats) -> tuple[Any, Any]:
        """The trend and the cycle. It uses up the spare row and `residual`, so it is called once."""
        return self._split(residual, self._spare)

    def split_by(self, one_pass: Callable[[Floats, int, Floats], Floats]) -> tuple[Any, Any]:
        """The trend and the cycle of a single pass, in no further memory. It uses up x too."""
        return self._split(one_pass(self.x, 1, self._spare), self.x)

    def components(self, one_pass: Callable[[Floats], Floats], n: int) -> tuple[Any, ...]:
        """The trend that each of n passes takes out."""
        trends, before = [], self.x
        for _ in range(n):
            after = self._exact(one_pass(before))
            trends.append(self._restore(before - after))
            before = after
        return tuple(trends)

    def _split(self, residual: Floats, trend: Floats) -> tuple[Any, Any]:
        np.subtract(self.x, self._exact(residual), out=trend)
        residual[self.gaps] = np.nan
        return self._restore(trend), self._restore(residual)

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
