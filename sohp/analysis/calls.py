"""When a trend called a downturn, and how those calls compare with the view's recessions."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from sohp.analysis.downturns import shaded
from sohp.analysis.view import Analysis
from sohp.periods import extents

YEAR = np.timedelta64(365, "D")

# "near" is within a year of a recession without overlapping one. "unjudged" is where no list reaches.
Outcome = Literal["catch", "near", "false alarm", "unjudged"]


class Call(NamedTuple):
    """A run of dates on which the trend was falling. `first` and `last` are positions in the series."""

    first: int
    last: int
    outcome: Outcome


@dataclass(frozen=True)
class Record:
    """The last four are None without a list of recessions that covers the dates."""

    calls: tuple[Call, ...]
    alarmed: float  # the share of dates that lie in a call
    recessions: int | None = None
    caught: int | None = None
    delay: float | None = None
    false_alarms: int | None = None


class Judge:
    """Turns a trend's estimates on the dates at `positions` into a record."""

    def __init__(self, analysis: Analysis, positions: np.ndarray) -> None:
        series = analysis.series
        self.positions, self.back = positions, max(round((series.per_year or 0) / 4), 1)
        self.earlier = np.maximum(positions - self.back, 0)
        # Differences at the level of rounding error have no sign.
        self.noise = 1e-12 * np.nanmax(np.abs(series.y))
        self._down = 1 if analysis.flip else -1
        # A jump at a break is no turn, so a date that looks back across one repeats the verdict before it.
        level = np.searchsorted(series.breaks, [positions, self.earlier], "right")
        self._heeded = np.maximum.accumulate(np.where(level[0] == level[1], np.arange(len(positions)), -1))
        self._listed = self._take_list(analysis) if analysis.chronology != "none" else False

    def _take_list(self, analysis: Analysis) -> bool:
        """Whether the list reaches any of the dates."""
        series = analysis.series
        # A date stands for its whole period, and is known when that period ends.
        begins, ends = extents(series.dates, series.frequency)
        self._begins, self._ends = begins[self.positions], ends[self.positions]
        self._firsts, self._lasts = np.array(shaded(analysis), "datetime64[D]").reshape(-1, 2).T
        # Before an official list begins, nobody can say that an alarm was false.
        self._since = begins[0] if analysis.chronology == "own" else self._firsts[0]
        spans = zip(np.searchsorted(ends, self._firsts), np.searchsorted(begins, self._lasts, "right"))  # noqa: B905
        unseen = np.array([start < stop and series.excluded[start:stop].all() for start, stop in spans], bool)
        self._counted = (self._lasts >= self._begins[0]) & (self._firsts <= self._ends[-1]) & ~unseen
        return bool(self._ends[-1] >= self._since)

    def sign(self, values: np.ndarray) -> np.ndarray:
        return np.where(np.abs(values) > self.noise, np.sign(values), 0)

    def record(self, latest: np.ndarray, earlier: np.ndarray) -> Record:
        """From the trend at each date and three months before it, both as estimated on that date."""
        falling = np.append(self.sign(latest - earlier) == self._down, False)[self._heeded]
        starts, stops = np.flatnonzero(np.diff(falling, prepend=False, append=False)).reshape(-1, 2).T
        spans = self.positions[starts].tolist(), self.positions[stops - 1].tolist()
        alarmed = float(falling.mean())
        if not self._listed:
            return Record(tuple(Call(*span, "unjudged") for span in zip(*spans, strict=True)), alarmed)

        # A row for each call, and a column for each recession.
        begins, ends = self._begins[starts, None], self._ends[stops - 1, None]
        overlaps = (begins <= self._lasts) & (ends >= self._firsts) & self._counted
        near = (begins <= self._lasts + YEAR) & (ends >= self._firsts - YEAR)
        tests = [overlaps.any(axis=1), near.any(axis=1), ends[:, 0] >= self._since]
        outcomes = np.select(tests, ["catch", "near", "false alarm"], "unjudged").tolist()
        caught = overlaps.any(axis=0)
        delay = None
        if caught.any():
            peaks = self._firsts[caught]
            called = np.maximum(begins[overlaps.argmax(axis=0)[caught], 0], peaks)
            shown = self._ends[np.searchsorted(self._ends, called)]
            delay = float(np.median(_months(shown) - _months(peaks) + 1))
        calls = tuple(map(Call, *spans, outcomes))
        counted = int(self._counted.sum())
        return Record(calls, alarmed, counted, int(caught.sum()), delay, outcomes.count("false alarm"))


def _months(days: np.ndarray) -> np.ndarray:
    return days.astype("datetime64[M]").astype(np.int64)
