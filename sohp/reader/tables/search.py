"""Find the tables of a file: which way their dates run, and which sheets hold series at all."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sohp.errors import InputError, LimitError
from sohp.frequency import infer_spacing
from sohp.reader import words
from sohp.reader.cells.date_fields import Times
from sohp.reader.cells.dates import Order
from sohp.reader.grid import Grid, distinct
from sohp.reader.tables.axis import Axis, far_candidates, find_axes
from sohp.reader.tables.bare import find_bare_table
from sohp.reader.tables.offers import Table, build_table
from sohp.reader.tables.sections import find_sections
from sohp.reader.wording import quote


def find_tables(grids: list[Grid], order: Order | None, subject: str, notices: list[str]) -> list[Table]:
    """The dated tables; failing those, columns of bare numbers."""
    tables = [table for grid in grids for table in _either_way(grid, order) if table.listed]
    if tables:
        real = [table for table in tables if len(tables) == 1 or not _is_index(table, tables)] or tables
        used, dated = ({id(table.grid.data) for table in some} for some in (real, tables))
        numeric = [grid for grid in grids if grid.digits.sum() >= max(10, 0.4 * len(grid.digits))]
        for grid in [grid for grid in numeric if id(grid.data) not in used][:3]:
            why = "which only describes the series" if id(grid.data) in dated else "where no dates were found"
            notices.append(f"Skipped {quote(grid.name)}, {why}.")
        return real
    for grid in sorted(grids, key=lambda grid: -int(grid.digits.sum())):
        try:
            tables.append(find_bare_table(grid, subject))
        except InputError as error:
            # A small list of numbers on a side sheet must not stand in for the main sheet.
            if not tables or isinstance(error, LimitError):
                raise
    if not tables:
        raise InputError(f"{subject} is empty.")
    return tables


def _is_index(table: Table, tables: list[Table]) -> bool:
    """A cover or a list of the other tables' series, whose dates and numbers only describe them."""
    rows = max((offer.group.rows for offer in table.listed), key=len)
    if table.axis is None or table.offers[0].parts or _is_regular(table.axis.when[rows]):
        return False
    others = [other.names for other in tables if other is not table]
    lines = [table.grid.cells(row, np.arange(20)).texts() for row in table.section.rows[:20].tolist()]
    citing = sum(any(not names.isdisjoint(line) for names in others) for line in lines)
    return len(table.section.rows) < 2 or words.names_release(table.axis.title) or 2 * citing > len(lines)


def _is_regular(when: Times) -> bool:
    spacing = infer_spacing(pd.DatetimeIndex(days := distinct(when[~np.isnat(when)].astype("datetime64[D]"))))
    return len(days) >= 8 and spacing is not None and spacing.even


def _either_way(grid: Grid, order: Order | None) -> list[Table]:
    """The tables with dates and numbers, whether the dates run down or across."""
    layouts = [(grid, down := find_axes(grid, order))]
    is_long = bool(down) and len(down[0].rows) >= 3
    if not (is_long and (down[0].column == 0 or words.names_time(down[0].title))):
        across = find_axes(grid.flip(), order)
        layouts.insert(0 if down and across and _outranks(across[0], down[0]) else 1, (grid.flip(), across))
    for view, axes in layouts:
        # Only now, since in a long table every row would be one of the far columns of its flipped grid.
        if axes and (far := far_candidates(view, max(axes, key=lambda axis: len(axis.rows)))):
            axes = find_axes(view, order, far)
        if tables := [table for table in _dated_tables(view, axes) if table.values]:
            return tables
    return []


def _outranks(across: Axis, down: Axis) -> bool:
    """Dates across a header outrank a column that only describes each row, such as its last update."""
    rows, columns = down.rows, across.rows
    heads = across.column < rows[0] and len(columns) > 2
    above = rows[0] <= across.column and len(rows) < len(columns)
    return ((heads or above) and not words.names_time(down.title)) or len(rows) < min(3, len(columns))


def _dated_tables(grid: Grid, axes: list[Axis]) -> Iterator[Table]:
    for number, axis in enumerate(axes):
        start = min(axis.columns) if number else 0
        stop = min(axes[number + 1].columns) if number + 1 < len(axes) else grid.width
        for index, section in enumerate(find_sections(grid, axis)):
            grid.budget.spend("tables", bool(index))
            reach = stop if grid.flipped else min(stop, max(int(grid.widths[section.rows].max()), start + 50))
            grid.budget.check("series", reach - start - 50)
            grid.budget.check("cells", (reach - start) * len(section.rows) // 4)
            columns = [column for column in range(start, reach) if column not in axis.columns]
            yield build_table(grid, axis, section, columns)
