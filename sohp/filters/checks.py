"""Checks of the filters' arguments. A message says what was given and what is needed."""

import math
from decimal import Decimal
from numbers import Integral, Real

import numpy as np
import pandas as pd

from sohp.engine.jit import Floats
from sohp.engine.recursion import LEAST_LAMBDA
from sohp.engine.traces import MOST_PASSES
from sohp.errors import InputError, quoted


def as_float(value: object) -> float | None:
    """A real number as a float, which is infinite if it is too large; None for anything else."""
    if not isinstance(value, float | Real | Decimal | np.bool_) or isinstance(value, np.timedelta64):
        return None
    try:
        return float(value)
    except OverflowError:
        return math.inf
    except ValueError:  # Decimal's signalling NaN
        return math.nan


def check_number(name: str, value: object, least: float, *, strictly: bool = False) -> float:
    number = None if isinstance(value, bool) else as_float(value)
    if number is None or not least <= number < math.inf or (strictly and number == least):
        bound = f"above {least:g}" if strictly else f"of {least:g} or more"
        given = quoted(str(value)) if number is None else f"{number:g}"
        raise InputError(f"{name} must be a finite number {bound}, not {given}.")
    return number


def check_lambda(lamb: object) -> float:
    if (type(lamb) is float or type(lamb) is int) and LEAST_LAMBDA <= lamb <= 1e300:
        return float(lamb)  # the general test takes a tenth of a short series' time
    number = check_number("Lambda", lamb, 0)
    if 0 < number < LEAST_LAMBDA:
        raise InputError(f"Lambda must be 0 or at least {LEAST_LAMBDA:g}, not {number:g}.")
    return number


def check_passes(name: str, value: object) -> int:
    if type(value) is int and 1 <= value <= MOST_PASSES:
        return value
    if isinstance(value, bool) or not isinstance(value, int | Integral) or not 1 <= int(value) <= MOST_PASSES:
        given = value if isinstance(value, Real) else quoted(str(value))
        raise InputError(f"{name} must be a whole number from 1 to {MOST_PASSES:,}, not {given}.")
    return int(value)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be {' or '.join(map(quoted, choices))}, not {quoted(str(value))}.")


def check_value(value: object) -> float:
    """One observation as a float, NaN if it is missing."""
    if value is None or value is pd.NA or value is np.ma.masked:
        return math.nan
    number = as_float(value)
    if number is None:
        raise InputError(f"The series must hold real numbers, not {quoted(str(value))}.")
    if math.isinf(number):
        raise InputError("The series holds an infinite value; each value must be finite or missing.")
    return number


def as_floats(y: object) -> Floats:
    """y's values, NaN where one is missing. The array may share y's memory."""
    try:
        given = y.to_numpy() if isinstance(y, pd.Series) else np.asarray(y)
    except ValueError:
        raise InputError("The series must be one row of numbers, not nested rows.") from None
    if given.ndim != 1:
        what = f"an array of shape {given.shape}" if given.ndim else quoted(str(y))
        if isinstance(y, pd.DataFrame):
            what = "a DataFrame; pick one column"
        raise InputError(f"The series must be a list, a one-dimensional array or a Series, not {what}.")
    if given.dtype.kind in "fiub" and given.itemsize <= 8:
        values = given.astype(np.float64, copy=False)
        return np.where(np.ma.getmaskarray(y), np.nan, values) if np.ma.isMaskedArray(y) else values
    # numpy turns every number of a mixed list into text, which would hide the culprit.
    items = y if isinstance(y, list | tuple | np.ma.MaskedArray) else given
    return np.array([check_value(item) for item in items], dtype=np.float64)
