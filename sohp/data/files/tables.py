"""Find the series that a grid offers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from sohp.data.files import words
from sohp.data.files.axis import Axis, find_axes
from sohp.data.files.date_forms import Unit, date_form
from sohp.data.files.dates import Order, read_dates
from sohp.data.files.grid import Cells, Grid, Ints, shape_of
from sohp.data.files.headers import Header, read_header
from sohp.data.files.limits import Budget
from sohp.data.files.numbers import is_missing, is_number
from sohp.data.files.panels import Group, find_groups
from sohp.data.files.sections import Section, find_sections
from sohp.data.files.wording import JOIN, quote
from sohp.errors import InputError

_VALUE_RANK = words.UNRANKED - 0.5


@dataclass(frozen=True)
class Offer:
    """One series, not yet read."""

    name: str
    aliases: tuple[str, ...]
    group: Group
    column: int
    rank: float  # the lowest is the default
    listed: bool  # false for empty, text and bookkeeping columns, which are found only by name
    parts: tuple[tuple[int, Unit, int], ...] = ()  # column, unit and number, for a year-by-month grid


@dataclass(frozen=True)
class Table:
    grid: Grid
    axis: Axis | None  # None for bare numbers
    section: Section
    header: Header
    values: list[int]  # the columns that hold numbers
    offers: list[Offer] = field(default_factory=list)


def find_tables(grid: Grid, order: Order | None, budget: Budget) -> list[Table]:
    """The tables with dates and numbers, whether the dates run down or across."""
    down = find_axes(grid, order, budget)
    layouts = [(grid, down)]
    if not down or down[0].column > 0 or len(down[0].rows) < 3:
        across = find_axes(grid.flip(), order, budget)
        if across and not down:
            layouts = [(grid.flip(), across)]
        elif across:
            # Dates across a header outrank a column that only describes each row, such as its last update.
            heads = across[0].column < down[0].rows[0] and len(across[0].rows) > 2
            above = down[0].rows[0] < across[0].column and len(down[0].rows) < len(across[0].rows)
            wins = (heads or above) and not words.names_time(down[0].title)
            wins = wins or len(down[0].rows) < min(3, len(across[0].rows))
            layouts.insert(0 if wins else 1, (grid.flip(), across))
    for view, axes in layouts:
        if tables := [table for table in _dated_tables(view, axes, budget) if table.values]:
            return tables
    return []


def _dated_tables(grid: Grid, axes: list[Axis], budget: Budget) -> Iterator[Table]:
    for number, axis in enumerate(axes):
        start = min(axis.columns) if number else 0
        stop = min(axes[number + 1].columns) if number + 1 < len(axes) else grid.width
        for index, section in enumerate(find_sections(grid, axis, budget)):
            budget.spend("tables", bool(index))
            reach = stop if grid.flipped else min(stop, max(int(grid.widths[section.rows].max()), start + 50))
            budget.check("series", reach - start - 50)
            budget.check("cells", (reach - start) * len(section.rows) // 4)
            columns = [column for column in range(start, reach) if column not in axis.columns]
            yield _build(grid, axis, section, columns, budget)


def _holds_numbers(cells: Cells) -> bool:
    shapes = [shape_of(text) for text in cells[cells.has_digit].spread(7).texts()]
    return 0 < len(shapes) <= 2 * sum(map(is_number, shapes))


def _build(grid: Grid, axis: Axis | None, section: Section, columns: list[int], budget: Budget) -> Table:
    rows = section.rows
    if grid.flipped and axis:
        columns = [column for column in columns if column > axis.column]  # what is above the dates is titles
    values = [column for column in columns if _holds_numbers(grid.cells(rows, column))]
    numeric = set(values)
    stub, span = (axis.column, len(axis.columns)) if axis else (-1, 0)
    if grid.flipped:
        columns = [column for column in columns if column in numeric or grid.widths[column] > rows[0]]
    header = read_header(grid, section.above, stub, columns, rows, span)
    table = Table(grid, axis, section, header, values)
    if not values:
        return table
    names = header.names
    minor = {column for column in values if _is_bookkeeping(table, column)} if not grid.flipped else set()
    if minor == numeric:
        minor = {column for column in minor if words.names_time(names[column]) and len(names[column]) > 4}
    groups, used = [Group(rows)], list[int]()
    if axis:
        keys = {
            column: names[column]
            for column in columns[:200]
            if not grid.flipped and (column not in numeric or _may_be_key(table, column, minor))
        }
        groups, used = find_groups(grid, axis, rows, keys, values, budget)
    series = [column for column in values if column not in minor and column not in used]
    is_long = len(series) < len(columns) and any(words.names_value(names[column]) for column in series)
    offers = _year_grid(table, series)
    gridded = {part[0] for offer in offers for part in offer.parts}
    listed = set(series) - gridded
    for column in columns:
        name = names[column]
        if column in gridded or column in used or not (name or column in numeric):
            continue
        rank: float = words.UNRANKED if grid.flipped else min(map(words.price_rank, name.split(JOIN)))
        if is_long and words.names_value(name):
            rank = min(rank, _VALUE_RANK)
        name = name or (
            _lone_name(table) if len(series) == 1 and column in listed else _numbered(grid, column)
        )
        if not used or column in listed:
            offers.append(Offer(name, header.aliases[column], groups[0], column, rank, column in listed))
    # Columns of text cost as much to examine as series, so beyond a few they count too.
    budget.spend("series", max(sum(offer.listed for offer in offers) * len(groups), len(columns) - 50))
    table.offers.extend(_for_group(table, offer, group, len(offers)) for group in groups for offer in offers)
    return table


def _for_group(table: Table, offer: Offer, group: Group, columns: int) -> Offer:
    name = JOIN.join([group.name, offer.name][: 1 if columns == 1 else 2]) if group.name else offer.name
    aliases = (offer.name, *offer.aliases, *group.aliases)
    if group.frequency:
        name, aliases = f"{name} ({group.frequency})", (*aliases, group.frequency)
    listed = offer.listed
    if listed and not offer.parts and len(group.rows) < len(table.section.rows):
        listed = bool(table.grid.cells(group.rows, offer.column).has_digit.any())
    return replace(offer, name=name, aliases=aliases, group=group, listed=listed)


def _numbered(grid: Grid, column: int) -> str:
    return f"{'Row' if grid.flipped else 'Column'} {column + 1}"


def _lone_name(table: Table) -> str:
    return table.section.title or "Value"


def _is_bookkeeping(table: Table, column: int) -> bool:
    """Row numbers, codes, flags and further time columns are numbers, but not series."""
    name = table.header.names[column]
    leads = column <= (table.axis.column if table.axis else 0)
    if words.names_attribute(name):
        return True
    if words.names_time(name) or words.names_identifier(name):
        # After the dates, Q may be a quantity, NO Norway and Data the data.
        return leads or (len(words.fold(name)) > 3 and words.fold(name) != "data")
    if not leads:
        return False
    texts = table.grid.cells(table.section.rows[:50], column).texts()
    if len(texts) < 2 or not all(text.isdecimal() for text in texts):
        return False
    steps = set(np.diff([float(text) for text in texts]).tolist())
    return steps in ({1}, {-1}) or (table.axis is not None and words.fold(name) in ("", "index", "x"))


def _may_be_key(table: Table, column: int, minor: set[int]) -> bool:
    """Whole numbers may be codes, if another column is left to hold the values."""
    name = table.header.names[column]
    if len(table.values) < 2 or words.names_time(name) or words.names_value(name):
        return False
    if column not in minor and column == table.values[-1]:
        return False
    return all(text.isdecimal() for text in table.grid.cells(table.section.rows, column).spread(20).texts())


def _year_grid(table: Table, series: list[int]) -> list[Offer]:
    """One series from a row for each year and a column for each month or quarter."""
    grid, axis, row = table.grid, table.axis, table.header.row
    if axis is None or row is None or len(table.header.names) > 60:
        return []
    if np.any(axis.unit[table.section.rows] != Unit.YEAR):
        return []
    columns = np.array(list(table.header.names))
    labels = read_dates(grid.cells(row, columns), None)
    unit = Unit(labels.unit[labels.year < 0].max(initial=0))
    where = np.flatnonzero((labels.unit == unit) & (labels.year < 0))
    numbers = labels.part[where].tolist()
    plain = [name.lstrip("0") for name in table.header.names.values()]
    if plain[:12] == [str(month) for month in range(1, 13)] and "13" not in plain:
        unit, where, numbers = Unit.MONTH, np.arange(12), list(range(1, 13))
    # M1, M2 and M3 are money; a grid names its months, or has them all.
    lettered = unit == Unit.MONTH and grid.cells(row, columns[where]).has_digit.any()
    if unit <= Unit.YEAR or len(numbers) < (12 if lettered else 2) or len(set(numbers)) < len(numbers):
        return []
    parts = tuple((column, unit, n) for column, n in zip(columns[where].tolist(), numbers, strict=True))
    return [Offer(_lone_name(table), (), Group(table.section.rows), parts[0][0], -1, True, parts)]


def find_bare_table(grid: Grid, budget: Budget, subject: str) -> Table:
    """Numbers without dates. Anything that looks like a date that was not understood is an error instead."""
    if np.count_nonzero(grid.widths) == 1 and grid.width > 2:
        grid = grid.flip()
    budget.check("series", grid.width)
    budget.check("cells", grid.width * grid.height // 4)
    values = [column for column in range(grid.width) if _holds_numbers(grid.column(column))]
    if not values:
        filled = grid.bounds[-1] > len(grid.digits)
        raise InputError(f"{subject} {'has no column of numbers' if filled else 'is empty'}.")
    rows = _span_of_numbers(grid, values)
    if len(rows) < 2:
        raise InputError(f"{subject} has no column of dates, and too few numbers for a series.")
    section = Section(range(int(rows[0])), rows, grid.height)
    table = _build(grid, None, section, list(range(grid.width)), budget)
    for column, name in table.header.names.items():
        cells = grid.cells(rows, column)
        first = int(rows[cells.filled.argmax()])
        text = grid.text(first, column)
        if column in values:
            counts = text in ("0", "1") and grid.text(int(rows[1]), column) == str(int(text) + 1)
            suspect = words.names_time(name) and not counts and len(values) > 1
        else:
            is_label = column < values[0] and cells.filled.mean() > 0.5 and not is_missing(shape_of(text))
            suspect = is_label or date_form(shape_of(text)) is not None
        if suspect:
            raise InputError(f"No dates were found: {quote(text)} in {grid.place(first, column)} is not one.")
    if not any(offer.listed for offer in table.offers):
        raise InputError(f"{subject} has no column of numbers beside its dates.")
    return table


def _span_of_numbers(grid: Grid, values: list[int]) -> Ints:
    """The rows from the first number to the last; blank rows between them are gaps."""
    cells = grid.column(values[-1])
    marks = np.zeros(grid.height, bool)
    for shape, where in cells.shapes():
        # A mistyped number belongs to the data, and is reported; `x` and a rule of dashes belong to the header.
        mistyped = "9" in shape and len(shape) < 20 and not re.search(r"[^\W\d]|9.*[-/:].*[-/:]|^#", shape)
        marks[where] = (
            is_number(shape) or mistyped or (is_missing(shape) and not re.fullmatch("[xX]?|[-_]{3,}", shape))
        )
    if len(values) > 1:
        for shape, where in grid.column(values[0]).shapes():
            marks[where] |= is_number(shape)
        # pandas heads an unnamed column with 0.
        marks[0] &= bool(grid.text(0, values[0])) or grid.text(0, values[-1]) != "0"
    rows = np.flatnonzero(marks).astype(np.int32)
    if len(rows) < 2 or (
        len(rows) > 2 and set(np.diff(rows).tolist()) == {2} and not cells[rows[1:] - 1].filled.any()
    ):
        return rows
    return np.arange(rows[0], rows[-1] + 1, dtype=np.int32)
