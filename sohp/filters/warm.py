"""Compiling ahead of the first request."""

from sohp.filters.one_sided import sohp_filter
from sohp.filters.two_sided import bhp_filter


def warm_up() -> None:
    """Compile every kernel, or load it from numba's cache.

    Each input is copied into one array type before a kernel sees it, so nothing compiles later.
    """
    y = [0.0, 1.0, 4.0, 2.0, 3.0]
    bhp_filter(y, 1.0)
    sohp_filter(y, 1.0)
