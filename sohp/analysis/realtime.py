"""What each filter said at the time: its trend from the data known on a date, and a scorecard of that."""

from dataclasses import dataclass

import numpy as np

from sohp.analysis.summary import root_mean_square
from sohp.analysis.view import Analysis, Run
from sohp.data.prepare import FEWEST, Prepared
from sohp.data.recessions import Recession, recessions
from sohp.errors import InputError, LimitError, Remedy
from sohp.frequency import period_numbers, period_starts

MOST_DATES = 1_300
FEWEST_DATES = 24
WORK = 3e8  # observations times passes times dates that one scorecard may cost
YEAR = np.timedelta64(365, "D")


@dataclass(frozen=True)
class Score:
    """One filter's record. The last four are None without a list of recessions that covers the dates."""

    revision: float  # root mean square change of the gap from first estimate to final, in the units of y
    sign_changes: float  # the share of dates whose gap changed sign
    roughness: float  # the final trend's second differences, as a share of the data's (root mean square)
    recessions: int | None = None
    caught: int | None = None
    delay: float | None = None  # median months from a peak to the first date that shows the downturn
    false_alarms: int | None = None


def known_on(analysis: Analysis, position: int) -> dict[str, np.ndarray]:
    """Each HP-family trend from the data up to `position`, counted from 0, with its passes held fixed."""
    return {key: run.on(analysis.series.y[: position + 1]) for key, run in analysis.hp_family.items()}


def eligible_positions(series: Prepared) -> np.ndarray:
    """The dates that can be replayed: those with a value, after two years (and 8 values) of history."""
    observed = np.flatnonzero(~np.isnan(series.y))
    history = min(max(8, round(2 * (series.per_year or 0))), len(observed) // 2)
    return observed[max(history, FEWEST) - 1 :]


def sample_positions(analysis: Analysis, positions: np.ndarray) -> np.ndarray:
    """All of `positions`, or an even sample of them if refiltering at each would take too long."""
    passes = sum(run.n or 1 for run in analysis.hp_family.values() if not run.filter.one_sided)
    affordable = min(int(WORK / (len(analysis.series.y) * max(passes, 1))), MOST_DATES)
    if affordable < FEWEST_DATES:
        raise LimitError(
            f"{len(analysis.series.y):,} observations at {passes} passes are too many to replay; "
            "choose a coarser frequency, fewer dates or fewer passes.",
            Remedy("Replay it monthly", {"freq": "monthly"}),
        )
    if len(positions) <= affordable:
        return positions
    return np.take(positions, np.linspace(0, len(positions) - 1, affordable).round().astype(int))


def scorecard(analysis: Analysis, positions: np.ndarray | None = None) -> dict[str, Score]:
    """Score each HP-family filter over `positions`: by default every eligible date, or a sample of them."""
    if positions is None:
        positions = sample_positions(analysis, eligible_positions(analysis.series))
    if len(positions) == 0:
        raise InputError("A scorecard needs at least one date.")
    return {key: _score(analysis, run, positions) for key, run in analysis.hp_family.items()}


def _known(run: Run, y: np.ndarray, position: int) -> np.ndarray:
    # At a fixed n, a one-sided trend of the first part of the data is that part of its trend, bit for bit.
    return run.trend[: position + 1] if run.filter.one_sided else run.on(y[: position + 1])


def _score(analysis: Analysis, run: Run, positions: np.ndarray) -> Score:
    series = analysis.series
    back = max(round((series.per_year or 0) / 4), 1)
    first, earlier = np.array([_known(run, series.y, at)[[at, max(at - back, 0)]] for at in positions]).T
    y, final = series.y[positions], run.trend[positions]
    # Differences at the level of rounding error have no sign.
    noise = 1e-12 * np.nanmax(np.abs(series.y))

    def sign(values: np.ndarray) -> np.ndarray:
        return np.where(np.abs(values) > noise, np.sign(values), 0)

    bends = root_mean_square(np.diff(series.y, 2))
    falling = sign(first - earlier) == (1 if analysis.flip else -1)
    return Score(
        root_mean_square(final - first),
        float(np.mean(sign(y - first) * sign(y - final) < 0)),
        root_mean_square(np.diff(run.trend, 2)) / bends if bends > noise else np.nan,
        *_against(recessions(analysis.chronology), series, positions, falling),
    )


def _against(
    dated: tuple[Recession, ...], series: Prepared, positions: np.ndarray, falling: np.ndarray
) -> tuple[int | None, int | None, float | None, int | None]:
    """Recessions within the dates, those caught, the median delay and the false alarms."""
    if not dated:
        return None, None, None, None
    # A date stands for its whole period, and is known when that period ends.
    periods = period_numbers(series.dates[positions], series.frequency or "daily")
    begins = period_starts(periods, series.frequency or "daily")
    ends = period_starts(periods + 1, series.frequency or "daily") - 1
    edges = np.flatnonzero(np.diff(falling, prepend=False, append=False)).reshape(-1, 2)
    downturns = [(begins[first], ends[stop - 1]) for first, stop in edges]

    within = [slump for slump in dated if slump.last >= begins[0] and slump.first <= ends[-1]]
    if not within and ends[-1] < dated[0].first:
        return None, None, None, None
    delays = []
    for slump in within:
        overlapping = [begin for begin, end in downturns if begin <= slump.last and end >= slump.first]
        if overlapping:
            shown = ends[ends >= max(overlapping[0], slump.first)][0]
            delays.append(_months(shown) - _months(slump.first) + 1)
    false_alarms = sum(
        # Before a list of recessions begins, nobody can say that an alarm was false.
        end >= dated[0].first
        and all(begin > slump.last + YEAR or end < slump.first - YEAR for slump in dated)
        for begin, end in downturns
    )
    return len(within), len(delays), float(np.median(delays)) if delays else None, int(false_alarms)


def _months(day: np.datetime64) -> int:
    return int(day.astype("datetime64[M]").astype(np.int64))
