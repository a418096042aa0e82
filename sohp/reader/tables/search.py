"""Find the tables of a file: which way their dates run, and which sheets hold series at all."""

from collections.abc import Iterator

from sohp.errors import InputError, LimitError
from sohp.reader import words
from sohp.reader.cells.dates import Order
from sohp.reader.grid import Grid
from sohp.reader.tables.axis import Axis, find_axes
from sohp.reader.tables.bare import find_bare_table
from sohp.reader.tables.offers import Table, build_table
from sohp.reader.tables.sections import find_sections
from sohp.reader.wording import quote


def find_tables(grids: list[Grid], order: Order | None, subject: str, notices: list[str]) -> list[Table]:
    """The dated tables; failing those, columns of bare numbers."""
    tables = [table for grid in grids for table in _either_way(grid, order) if table.listed]
    if tables:
        used = {id(table.grid.data) for table in tables}
        numeric = [grid for grid in grids if grid.digits.sum() >= max(10, 0.4 * len(grid.digits))]
        for grid in [grid for grid in numeric if id(grid.data) not in used][:3]:
            notices.append(f"Skipped {quote(grid.name)}, where no dates were found.")
        # A lone date beside a number, as on a cover sheet, is no series where there are real ones.
        return [table for table in tables if len(table.section.rows) > 1 or table.offers[0].parts] or tables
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


def _either_way(grid: Grid, order: Order | None) -> list[Table]:
    """The tables with dates and numbers, whether the dates run down or across."""
    down = find_axes(grid, order)
    is_plain = bool(down) and down[0].column == 0 and len(down[0].rows) >= 3
    views = [grid] if is_plain else [grid, grid.flip()]
    # Far rows are searched for dates only once dates across are known to count.
    if down and not is_plain and (across := find_axes(grid.flip(), order, far=False)):
        # Dates across a header outrank a column that only describes each row, such as its last update.
        rows, columns = down[0].rows, across[0].rows
        heads = across[0].column < rows[0] and len(columns) > 2
        above = rows[0] <= across[0].column and len(rows) < len(columns)
        if ((heads or above) and not words.names_time(down[0].title)) or len(rows) < min(3, len(columns)):
            views.reverse()
    for view in views:
        axes = down if view is grid else find_axes(view, order)
        if tables := [table for table in _dated_tables(view, axes) if table.values]:
            return tables
    return []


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
