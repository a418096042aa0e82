"""The HP trend in 60-digit arithmetic, which the errors are measured against."""

from decimal import Decimal, localcontext

import numpy as np

from sohp.engine.jit import Floats


def exact_trend(y: Floats, lamb: float) -> Floats:
    """Solve (I/lambda + FF') z = Fy by LDL'; the cycle is F'z. It shares nothing with the engine."""
    with localcontext(prec=60):
        zero = Decimal(0)
        values = np.array([Decimal(value) for value in y.tolist()])
        diagonal = 6 + 1 / Decimal(lamb)
        # Row by row: 1/D, the entry of L just left of the diagonal, and the forward solution. FF' has the
        # bands (1, -4, 6, -4, 1), so the entry two left of the diagonal is the 1/D of two rows up.
        rows = [(zero, zero, zero)] * 2
        for right in np.diff(values, 2):
            (far, _, before), (inverse, last_near, last) = rows[-2:]
            near = (-4 - last_near) * inverse
            pivot = diagonal - near * (-4 - last_near) - far
            rows.append((1 / pivot, near, right - near * last - far * before))
        z, near_below = [zero, zero], zero
        for inverse, near, forward in reversed(rows[2:]):
            z.append((forward - z[-2]) * inverse - near_below * z[-1])
            near_below = near
        cycle = np.diff(np.array([zero, zero, *reversed(z)]), 2)
        return np.array(values - cycle, dtype=np.float64)
