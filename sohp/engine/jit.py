"""How the kernels are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]
F = TypeVar("F", bound=Callable[..., object])


def kernel(function: F) -> F:
    """Compile on first use. No fastmath: a prefix of the data must give the same bits as the whole."""
    try:
        return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # numba found no writable folder for its cache
        return cast(F, numba.njit(nogil=True, error_model="numpy")(function))


def formula(function: F) -> F:
    """A plain Python function that the kernels of its own module may call too."""
    return register_jitable(error_model="numpy", forceinline=True)(function)
