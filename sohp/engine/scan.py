"""The one look at a caller's data that precedes the sweeps."""

import numpy as np

from sohp.engine.jit import Floats, kernel


def copy_and_scan(y: Floats, copy: Floats) -> tuple[float, int]:
    """Write y into `copy`. Returns its largest magnitude, and the number of values that are not NaN."""
    source = y.view() if y.flags.c_contiguous and y.flags.aligned else y.copy()
    source.setflags(write=False)  # numba would compile again for a writable array
    return _scan(source, copy)


@kernel
def _scan(source: Floats, copy: Floats) -> tuple[float, int]:
    """One loop for all three: on a long series each further trip through memory shows in the time."""
    # Magnitudes rank as their bits do, and the compiler will vectorise a maximum of integers.
    largest, observed = np.int64(0), 0
    for t in range(len(source)):
        value = copy[t] = source[t]
        observed += value == value
        largest = max(largest, np.float64(abs(value) if value == value else 0.0).view(np.int64))
    return np.int64(largest).view(np.float64), observed
