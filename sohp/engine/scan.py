"""The one look at a caller's data that precedes the sweeps."""

import numpy as np

from sohp.engine.jit import Floats, kernel


def copy_and_scan(y: Floats, copy: Floats) -> tuple[float, int]:
    """Write y into `copy`. Returns its largest magnitude, and the number of values that are not NaN."""
    source = np.require(y, requirements=["C", "ALIGNED"]).view()
    source.flags.writeable = False  # numba would compile again for a writable array
    return _scan(source, copy)


@kernel
def _scan(source: Floats, copy: Floats) -> tuple[float, int]:
    """One loop for all three: on a long series each further trip through memory shows in the time."""
    largest, observed = 0.0, 0
    for t in range(len(source)):
        value = copy[t] = source[t]
        observed += value == value
        if abs(value) > largest:
            largest = abs(value)
    return largest, observed
