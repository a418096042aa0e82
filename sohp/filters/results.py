"""What the filters return."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from sohp.engine.jit import Floats

T = TypeVar("T", Floats, pd.Series)


def read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values


@dataclass(frozen=True, eq=False, repr=False)
class FilterResult(Generic[T]):
    """A series split as trend + cycle. Both are read-only arrays, or Series if a Series was given."""

    method: str
    trend: T
    cycle: T
    lamb: float

    def __repr__(self) -> str:
        return f"<{self.method} filter of {len(self.trend):,} points, lamb={self.lamb:g}{self._details()}>"

    def _details(self) -> str:
        return ": trend, cycle"


@dataclass(frozen=True, eq=False, repr=False)
class IteratedResult(FilterResult[T]):
    """The result of n passes. `rule` names the criterion; `capped` is true if max_n ended the search."""

    rule: str
    n: int
    capped: bool
    _searched: Floats | None
    _build_criterion: Callable[[], Floats]
    _build_components: Callable[[], tuple[T, ...]]

    @cached_property
    def criterion(self) -> Floats:
        """The rule's value at each n that was tried, or at 1..n if n was fixed. Entry 0 is for n = 1."""
        return read_only(self._build_criterion() if self._searched is None else self._searched)

    @cached_property
    def components(self) -> tuple[T, ...]:
        """The trend of each pass; they sum to `trend`."""
        return self._build_components()

    def _details(self) -> str:
        how = "fixed" if self._searched is None else f"chosen by {self.rule}"
        cap = ", search ended by max_n" if self.capped else ""
        return f", n={self.n} ({how}{cap}): trend, cycle, criterion, components"


@dataclass(frozen=True, eq=False, repr=False)
class StoppingIndex:
    """SI(n) = fit(n) + penalty(n), as read-only arrays whose entry 0 is for n = 1."""

    fit: Floats
    penalty: Floats
    total: Floats

    def __repr__(self) -> str:
        best = int(np.argmin(self.total))
        lowest = f"lowest at n={best + 1} ({self.total[best]:.4f})"
        return f"<Stopping index for n=1..{len(self.total)}, {lowest}: fit, penalty, total>"
