"""The penalties of the stopping rules, from the traces of K_t^n = (I - S_t^-1)^n, with no matrices.

    sum over n >= 1 of z^n (t - tr K_t^n)  =  z / (1 - z) * tr S_t^-1 at lambda (1 - z)

The right side comes from the derivative of the gain recursion, run at complex lambda. Cauchy's integral
around z = 0 then gives every n at once.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, repeat
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from sohp.engine.jit import Floats, formula, kernel
from sohp.engine.recursion import settling_steps

Complexes = NDArray[np.complex128]
Number = TypeVar("Number", float, complex)

MOST_PASSES = 10_000
# Each n always comes from the same table, so that a penalty does not depend on how far a search goes.
_TABLE_SIZES = (0, 256, 1024, MOST_PASSES + 1)
# The quadrature's error is about exp(-_DECAY).
_DECAY = 32


def mean_penalties(length: int, lamb: float) -> Iterator[float]:
    """P(n), the mean over t = 3..length of (t - tr K_t^n) / tr K_t, for n = 1, 2, ..."""
    return _penalties(length, lamb, 0)


def last_penalties(length: int, lamb: float) -> Iterator[float]:
    """(t - tr K_t^n) / tr K_t at t = length, for n = 1, 2, ..."""
    return _penalties(length, lamb, 1)


def _penalties(length: int, lamb: float, row: int) -> Iterator[float]:
    if lamb == 0:  # K = 0, so there is no choice of n to penalise
        yield from repeat(0.0)
    for done, size in pairwise(_TABLE_SIZES):
        yield from _table(length, lamb, size)[row, done:].tolist()


@lru_cache(maxsize=64)  # 4 kB an entry as a rule, and 160 kB at most
def _table(length: int, lamb: float, size: int) -> Floats:
    # The only singularities lie on z >= 1. The map z = 4u / (1 + u)^2 takes the unit disc to the plane cut
    # along that ray, so a circle in u needs O(sqrt(n)) nodes where a circle in z needs O(n).
    half = 4 * math.ceil(math.sqrt(2 * _DECAY * size) / 8)
    u = np.exp((1j * np.pi * (np.arange(half) + 0.5) - _DECAY / 2) / half)
    root = (1 - u) / (1 + u)  # sqrt(1 - z)
    ratios = _trace_ratios(1 / lamb, 1 / (lamb * root**2), length, min(length, settling_steps(lamb)))
    return _integrate(ratios / (root * half), (1 + u) ** 2 / (4 * u), size)


@formula
def _trace_step(
    q: Number, a: Number, b: Number, c: Number, da: Number, db: Number, dc: Number
) -> tuple[Number, Number, Number, Number, Number, Number, Number]:
    """One step of (a, b, c) and of d(lambda * each)/d(lambda); last comes tr K_t - tr K_(t-1)."""
    c = c + q
    a, b = a + b + b + c, b + c
    da, db = da + db + db + dc, db + dc
    f, df = 1 + a, 1 + da
    w = f.conjugate() * (1 / (f.real * f.real + f.imag * f.imag))  # 1/f, without a branch
    gain = b * w
    rest = db - gain * df
    growth = df * w
    return a * w, gain, c - b * gain, 1 + (growth - 2) * w, gain + rest * w, dc - gain * (db + rest), growth


@kernel
def _trace_ratios(q: float, nodes: Complexes, length: int, steps: int) -> Complexes:
    """tr S_t^-1 at each complex 1/lambda, over tr K_t at q: the mean over t, and the value at t = length."""
    count = len(nodes)
    a, b, c = np.full(count, 1 + 0j), np.full(count, 1 + 0j), np.full(count, 2 + 0j)
    da, db, dc = np.full(count, 1 + 0j), np.full(count, 1 + 0j), np.full(count, 2 + 0j)
    trace, total, rise = np.full(count, 2 + 0j), np.full(count, 0j), np.full(count, 0j)
    real, trace_k = (1.0, 1.0, 2.0, 1.0, 1.0, 2.0, 0.0), 0.0
    for _ in range(2, steps):
        real = _trace_step(q, real[0], real[1], real[2], real[3], real[4], real[5])
        trace_k += real[6]
        for j in range(count):
            a[j], b[j], c[j], da[j], db[j], dc[j], growth = _trace_step(
                nodes[j], a[j], b[j], c[j], da[j], db[j], dc[j]
            )
            rise[j] = 1 - growth
            trace[j] += rise[j]
            total[j] += trace[j] * (1 / trace_k)
    # From here on both traces grow by constant steps.
    weights = moments = 0.0
    for later in range(1, length - steps + 1):
        weight = 1 / (trace_k + later * real[6])
        weights, moments = weights + weight, moments + later * weight
    ratios = np.empty((2, count), np.complex128)
    for j in range(count):
        ratios[0, j] = (total[j] + trace[j] * weights + rise[j] * moments) * (1 / (length - 2))
        ratios[1, j] = (trace[j] + rise[j] * (length - steps)) * (1 / (trace_k + (length - steps) * real[6]))
    return ratios


@kernel
def _integrate(terms: Complexes, inverse_z: Complexes, size: int) -> Floats:
    """For each row of terms and n = 1..size, the real part of the sum of term * z^(1 - n)."""
    sums = np.zeros((len(terms), size))
    for row in range(len(terms)):
        for j in range(len(inverse_z)):
            term = terms[row, j]
            for n in range(size):
                sums[row, n] += term.real
                term *= inverse_z[j]
                if abs(term.real) + abs(term.imag) < 1e-30:
                    break
    return sums
