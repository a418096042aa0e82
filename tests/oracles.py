"""The filters and their criteria straight from the definitions, sharing no code with the package."""

from decimal import Decimal, localcontext

import numpy as np


def log_price(length, seed=0):
    """A random walk with the level, drift and volatility of a log stock index."""
    return 5 + np.cumsum(np.random.default_rng(seed).normal(0.0003, 0.012, length))


def with_gaps(y, *positions):
    y = np.array(y, dtype=float)
    y[list(positions)] = np.nan
    return y


def roughness(length):
    """F'F, for the matrix F of second differences."""
    f = np.eye(length - 2, length) - 2 * np.eye(length - 2, length, 1) + np.eye(length - 2, length, 2)
    return f.T @ f


def hp_trend(y, lamb):
    """The weighted least-squares solve, with weight zero on missing values."""
    weights = np.diag((~np.isnan(y)).astype(float))
    return np.linalg.solve(weights + lamb * roughness(len(y)), np.nan_to_num(y))


def ohp_trend(y, lamb):
    """The end point of the HP trend of each prefix; y[0] until a second value is observed."""
    trend = np.full(len(y), y[0])
    for t in range(1, len(y)):
        if np.sum(~np.isnan(y[: t + 1])) >= 2:
            trend[t] = hp_trend(y[: t + 1], lamb)[-1]
    return trend


def pass_trends(one_pass, y, lamb, n):
    """The trend of each of n passes, each on the cycle of the one before."""
    trends = []
    for _ in range(n):
        trends.append(one_pass(y, lamb))
        y = y - trends[-1]
    return np.array(trends)


def trace_ratio(length, lamb, upto):
    """tr(I - K^n) / tr K for n = 1..upto, from the singular values of F."""
    scaled = lamb * np.linalg.svd(np.diff(np.eye(length), 2, axis=0), compute_uv=False) ** 2
    k = scaled / (1 + scaled)
    return np.array([length - np.sum(k**n) for n in range(1, upto + 1)]) / k.sum()


def mean_trace_ratio(length, lamb, upto):
    return np.mean([trace_ratio(t, lamb, upto) for t in range(3, length + 1)], axis=0)


def stopping_index(y, lamb, upto, penalty):
    """The fit and the penalty for n = 1..upto."""
    norms = np.nansum(np.abs(y - np.cumsum(pass_trends(ohp_trend, y, lamb, upto), axis=0)), axis=1)
    cost = mean_trace_ratio(np.sum(~np.isnan(y)), lamb, upto)
    return norms / norms[0], np.cumsum(cost) if penalty == "cumulative" else cost


def bic(y, lamb, upto):
    variances = np.nanvar(y - np.cumsum(pass_trends(hp_trend, y, lamb, upto), axis=0), axis=1)
    length = np.sum(~np.isnan(y))
    return variances / variances[0] + np.log(length) * trace_ratio(length, lamb, upto)


def exact_hp_trend(y, lamb, digits=60):
    """`hp_trend` by Gaussian elimination inside the band, in `digits`-digit arithmetic."""
    length = len(y)
    with localcontext(prec=digits):
        lamb = Decimal(lamb)
        band = [[Decimal(int(not np.isnan(value))), 0, 0] for value in y]  # S[t, t], S[t, t+1], S[t, t+2]
        rhs = [Decimal(float(value)) for value in np.nan_to_num(y)]
        for t in range(length - 2):
            for row, offset, weight in (0, 0, 1), (0, 1, -2), (0, 2, 1), (1, 0, 4), (1, 1, -2), (2, 0, 1):
                band[t + row][offset] += weight * lamb
        for t in range(length):
            for below in range(1, min(3, length - t)):
                factor = band[t][below] / band[t][0]
                rhs[t + below] -= factor * rhs[t]
                for offset in range(3 - below):
                    band[t + below][offset] -= factor * band[t][below + offset]
        trend = [0] * (length + 2)
        for t in reversed(range(length)):
            trend[t] = (rhs[t] - band[t][1] * trend[t + 1] - band[t][2] * trend[t + 2]) / band[t][0]
        return np.array([float(value) for value in trend[:length]])
