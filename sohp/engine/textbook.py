"""The two algorithms that the paper times, as it writes them: for comparison, on short complete series."""

import numpy as np
from numpy.typing import ArrayLike

from sohp.engine.jit import Floats

_P = np.array([1.0, -2.0, 1.0])  # the last three entries of p_t; the others are zero


def direct_inverse(y: ArrayLike, lamb: float) -> Floats:
    """The HP trend S^-1 y, with S = I + lambda F'F inverted outright: O(l^3)."""
    values = np.asarray(y, dtype=np.float64)
    identity = np.eye(len(values))
    second_differences = np.diff(identity, 2, axis=0)
    trend: Floats = np.linalg.inv(identity + lamb * second_differences.T @ second_differences) @ values
    return trend


def matrix_step(inverse: Floats, trend: Floats, value: float, lamb: float) -> tuple[Floats, Floats]:
    """S_t^-1 and the HP trend after one more observation, by the Woodbury identity: O(t^2)."""
    size = len(trend) + 1
    grown = np.zeros((size, size))
    grown[:-1, :-1] = inverse
    grown[-1, -1] = 1
    extended = np.append(trend, value)
    q = grown[:, -3:] @ _P
    delta = lamb / (1 + lamb * (_P @ q[-3:]))
    grown -= np.outer(delta * q, q)
    return grown, extended - delta * (_P @ extended[-3:]) * q


def matrix_recursion(y: ArrayLike, lamb: float) -> Floats:
    """The HP trend by one `matrix_step` an observation, from S_2 = I: O(l^3) in all."""
    values = np.asarray(y, dtype=np.float64)
    inverse, trend = np.eye(2), values[:2].copy()
    for value in values[2:]:
        inverse, trend = matrix_step(inverse, trend, value, lamb)
    return trend
