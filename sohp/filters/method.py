"""What tells the four filters apart, and one of them applied to one series."""

from typing import NamedTuple, cast

import numpy as np

from sohp.engine.jit import Floats
from sohp.filters import stopping
from sohp.filters.problem import Problem
from sohp.filters.stopping import Choice, Penalty, Stop


class Method(NamedTuple):
    """`rule` is a `Stop` if the filter is two-sided, a `Penalty` if not, and None for a single pass."""

    name: str
    two_sided: bool
    rule: Penalty | Stop | None = None
    max_n: int = 1

    @property
    def rule_name(self) -> str:
        return str(self.rule).upper() if self.two_sided else f"SI with the {self.rule} penalty"

    def solve(self, problem: Problem, n: int) -> tuple[Floats, Floats, Choice]:
        """The trend and the cycle after n passes; at n = 0 the rule chooses."""
        if not n and self.two_sided:
            choice, residual = stopping.choose_boosting(problem, cast(Stop, self.rule), self.max_n)
            residual = np.ascontiguousarray(residual)
        else:
            choice = Choice(n) if n else stopping.choose_by_si(problem, cast(Penalty, self.rule), self.max_n)
            sweep = problem.passes.two_sided if self.two_sided else problem.passes.one_sided
            residual = sweep(problem.x, choice.n, problem.spare)
        return *problem.split(residual), choice

    def criterion(self, problem: Problem, choice: Choice) -> Floats:
        if choice.criterion is not None:
            return choice.criterion
        if self.two_sided:
            return stopping.boosting_values(problem, cast(Stop, self.rule), choice.n)
        return stopping.si_values(problem, cast(Penalty, self.rule), choice.n)

    def components(self, problem: Problem, n: int) -> list[Floats]:
        return problem.components(problem.passes.two_sided if self.two_sided else problem.passes.one_sided, n)
