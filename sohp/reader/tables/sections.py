"""Part tables that stand one above another."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sohp.reader import words
from sohp.reader.grid import Grid, Ints
from sohp.reader.tables.axis import HEADER_ROWS, Axis

_MOST_BREAKS = 2000
_NEAR = 12  # columns looked at, on each side of the dates


@dataclass(frozen=True)
class Section:
    above: range  # the rows that may hold its header
    rows: Ints  # the dated rows
    end: int  # the first row that is not its own
    title: str = ""


def find_sections(grid: Grid, axis: Axis) -> list[Section]:
    """Text between dated rows starts a new table if the dates start again or the header changes."""
    rows = axis.rows
    near = np.arange(max(0, axis.column - _NEAR), min(grid.width, axis.column + _NEAR))
    beside = near[~np.isin(near, axis.columns)]
    gaps = np.flatnonzero(np.diff(rows) > 1) + 1

    def lines(start: int, stop: int) -> list[tuple[str, ...]]:
        span = np.arange(max(start, stop - HEADER_ROWS), stop)
        span = span[grid.cells(span[:, None], near[None, :]).filled.any(axis=1)]
        return [tuple(grid.cells(row, near).texts()) for row in span.tolist()]

    starts, stub = [0], axis.column - int(near[0])
    header = lines(0, int(rows[0]))
    when = axis.when[rows]
    seen, extremes = 0, when[:0]  # the earliest and latest date of the section so far
    for gap in gaps.tolist() if len(gaps) <= _MOST_BREAKS else []:
        between = lines(int(rows[gap - 1]) + 1, int(rows[gap]))
        if not between or set(between) <= set(header):
            continue
        before, after = rows[starts[-1] : gap], rows[gap]
        extremes, seen = np.sort(np.r_[extremes, when[seen:gap]])[[0, -1]], gap
        restarts = extremes[0] <= when[gap] <= extremes[1]
        headed = any(words.names_time(line[stub]) for line in between)
        is_title = len(before) < 3 and not grid.cells(before[:, None], beside[None, :]).has_digit.any()
        changes = axis.unit[after] != axis.unit[before[-1]] and any(
            sum(map(bool, line)) > 1 for line in between
        )
        if restarts or headed or is_title or changes:
            starts.append(gap)
            header, extremes = between, when[:0]
    sections = []
    for start, stop in pairwise([*starts, len(rows)]):
        above = range(int(rows[start - 1]) + 1 if start else 0, int(rows[start]))
        titles = [line for line in lines(above.start, above.stop) if sum(map(bool, line)) == 1]
        title = "".join(titles[-1]) if titles and len(starts) > 1 else ""
        title = " ".join(title.split()) if len(title) <= 60 else ""  # a longer line is a note
        end = int(rows[stop - 1]) + 1 if stop < len(rows) else grid.height
        sections.append(Section(above, rows[start:stop], end, title))
    return sections
