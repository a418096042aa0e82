"""The filters that use the whole sample at every date: HP and boosted HP."""

from functools import partial
from typing import Any, get_args, overload

import pandas as pd

from sohp.engine.jit import Floats
from sohp.filters.checks import check_choice, check_passes
from sohp.filters.marks import Breaks, Exclude
from sohp.filters.problem import Problem, Values
from sohp.filters.results import FilterResult, IteratedResult
from sohp.filters.stopping import Choice, Stop, boosting_values, choose_boosting

_STOPS = get_args(Stop)


@overload
def hp_filter(
    y: Values, lamb: float | None = None, *, exclude: Exclude = None, breaks: Breaks = None
) -> FilterResult[Floats]: ...
@overload
def hp_filter(
    y: pd.Series, lamb: float | None = None, *, exclude: Exclude = None, breaks: Breaks = None
) -> FilterResult[pd.Series]: ...
def hp_filter(
    y: Values | pd.Series, lamb: float | None = None, *, exclude: Exclude = None, breaks: Breaks = None
) -> FilterResult[Any]:
    """The Hodrick-Prescott filter, in O(l). The trend g minimises

        sum (y_t - g_t)^2  +  lambda * sum (g_t - 2 g_(t-1) + g_(t-2))^2

    `y` is a list, an array or a Series of evenly spaced values; take logs first if growth is what matters.
    A missing value keeps its place in time: the trend runs through it and the cycle there is NaN.

    A larger `lamb` gives a smoother trend. Custom has 100 for annual, 1,600 for quarterly and 14,400 for
    monthly data; left out, it is `default_lambda` for the dates of a Series. See also `lambda_for_cutoff`.

    `exclude` is a boolean mask or, with dates, periods and ranges such as ["2020Q2:2021Q1"]. Those values
    are gaps to the filter, but keep their cycle. `breaks` are dates, or positions from 0, at which the
    trend's level may jump freely.

    Reference: Hodrick and Prescott (1997), "Postwar U.S. business cycles: an empirical investigation".

    >>> hp_filter([1, 2, 6, 4], lamb=1).trend.round(3).tolist()
    [1.091, 2.727, 4.273, 4.909]
    """
    problem = Problem(y, lamb, exclude, breaks)
    trend, cycle = problem.split_by(problem.passes.two_sided)
    return FilterResult("HP", trend, cycle, problem.lamb)


@overload
def bhp_filter(
    y: Values,
    lamb: float | None = None,
    *,
    n: int | None = None,
    stop: Stop = ...,
    max_n: int = ...,
    exclude: Exclude = None,
    breaks: Breaks = None,
) -> IteratedResult[Floats]: ...
@overload
def bhp_filter(
    y: pd.Series,
    lamb: float | None = None,
    *,
    n: int | None = None,
    stop: Stop = ...,
    max_n: int = ...,
    exclude: Exclude = None,
    breaks: Breaks = None,
) -> IteratedResult[pd.Series]: ...
def bhp_filter(
    y: Values | pd.Series,
    lamb: float | None = None,
    *,
    n: int | None = None,
    stop: Stop = "bic",
    max_n: int = 100,
    exclude: Exclude = None,
    breaks: Breaks = None,
) -> IteratedResult[Any]:
    """The boosted HP filter: n HP passes, so that the cycle is c(n) = K^n y with K = I - S^-1.

    Unless `n` is given, `stop` chooses it, up to `max_n`. "bic" takes the first local minimum of

        IC(n) = var c(n) / var c(1)  +  ln(l) * (l - tr K^n) / tr K

    and "adf" the first cycle whose unit root is rejected at 5%; `criterion` then holds the p-values.

    Other arguments are as for `hp_filter`. Keep the customary lambda: more passes make up for one too large.

    Reference: Phillips and Shi (2021), "Boosting: why you can use the HP filter".

    >>> bhp_filter([1, 2, 6, 4], lamb=1, n=2).trend.round(3).tolist()
    [0.961, 2.782, 4.551, 4.705]
    """
    check_choice("The stopping rule", stop, _STOPS)
    max_n = check_passes("max_n", max_n)
    problem = Problem(y, lamb, exclude, breaks)
    if n is None:
        choice, residual = choose_boosting(problem, stop, max_n)
    else:
        choice = Choice(check_passes("n", n))
        residual = problem.passes.two_sided(problem.x, choice.n)
    trend, cycle = problem.split(residual)
    criterion = partial(boosting_values, problem, stop, choice.n)
    components = partial(problem.components, problem.passes.two_sided, choice.n)
    return IteratedResult("bHP", trend, cycle, problem.lamb, stop.upper(), *choice, criterion, components)
