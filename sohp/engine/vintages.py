"""The end of the HP or boosted HP trend of every prefix of a series, in O(l) and with no refiltering.

The forward sweep of a prefix is a prefix of the forward sweep, so one serves every date for HP. For n passes,

    K^n  =  1 / (2 pi i)  *  integral around [0, 1] of  z^(n - 1) / (z - 1) * K(lambda (1 - 1/z))  dz

where K(lambda) gives the HP cycle. So the boosted cycle is a weighted sum of HP cycles at complex lambdas,
and 13 of them give it to about 1e-13 whatever n is.
"""

import math

import numpy as np

from sohp.engine import recursion
from sohp.engine.jit import Floats, Positions, kernel
from sohp.engine.pattern import Pattern
from sohp.engine.traces import Complexes

_NODES = 26  # half of them are the conjugates of the others
_TALBOT_FROM = 8


def prefix_ends(y: Floats, pattern: Pattern, lamb: float, n: int, ends: Positions, back: int) -> Floats:
    """The trend of y[: end + 1] after n passes, for each end. Row 0: at the end. Row 1: `back` steps before.

    It is right wherever `Passes` has nothing to mend, that is except at gaps before `pattern.unswept`.
    """
    x = np.array(y)
    x[pattern.gaps] = 0
    scale = math.ldexp(1, math.frexp(np.abs(x).max())[1] - 1)  # a power of two, so it is exact
    scaled, kinds = (x / scale).astype(complex), pattern.kinds(len(x))
    gains, residual = np.empty((len(x), 3), complex), np.empty_like(scaled)
    ends, cycles = np.array(ends, np.intp), np.zeros((2, len(ends)))
    for factor, weight in zip(*_quadrature(n), strict=True):
        q = 1 / max(lamb, recursion.LEAST_LAMBDA) / factor
        # Gains settle slowly at a complex lambda, so they are never frozen.
        recursion.fill_gains(kinds, pattern.anchor, pattern.second, q, len(x), gains)
        recursion.one_sided(scaled, gains, residual)
        _add_tails(residual, gains, ends, back, weight, cycles)
    return np.asarray(x[np.stack([ends, np.maximum(ends - back, 0)])] - scale * cycles)


def _quadrature(n: int) -> tuple[Complexes, Complexes]:
    """Factors s and weights c such that K^n is the real part of the sum of c K(s lambda)."""
    if n == 1:
        return np.ones(1, complex), np.ones(1, complex)
    angle = 2 * np.pi * (np.arange(_NODES // 2) + 0.5) / _NODES
    if n < _TALBOT_FROM:
        radius = 1.7 * np.exp(1j * angle)
        z, turn = 0.5 + radius, 1j * radius / (0.5 + radius)  # turn is dz / z per unit of angle
    else:
        # With z = exp(u / n) it is the inverse Laplace transform of exp(u): Weideman's Talbot contour.
        cot = 1 / np.tan(0.6407 * angle)
        z = np.exp(_NODES / n * (angle * (0.5017 * cot + 0.2645j) - 0.6122))
        turn = _NODES / n * (0.5017 * (cot - 0.6407 * angle * (1 + cot**2)) + 0.2645j)
    return 1 - 1 / z, 2 * z**n * turn / (1j * _NODES * (z - 1))


@kernel
def _add_tails(
    residual: Complexes, gains: Complexes, ends: Positions, back: int, weight: complex, cycles: Floats
) -> None:
    """The first steps of `recursion.backward` from each end."""
    for i, end in enumerate(ends):
        r0 = r1 = cycle = 0j
        for t in range(end, max(end - back, 0) - 1, -1):
            cycle = residual[t] - gains[t, 0] * r0 - gains[t, 1] * r1
            if gains[t, 2] != recursion.MISSING:
                r0 += cycle
            r1 += r0
        cycles[0, i] += (weight * residual[end]).real
        cycles[1, i] += (weight * cycle).real
