"""Refuse rows whose cells may have slipped out of their columns."""

import re

import numpy as np

from sohp.errors import InputError
from sohp.reader import words
from sohp.reader.cells.numbers import is_number
from sohp.reader.grid import Ints
from sohp.reader.tables.headers import lacks_row_names
from sohp.reader.tables.offers import Offer, Table

_MARKS = {",": "comma", " ": "space"}  # the delimiters that also occur inside numbers
_HALVES = re.compile(r"[^9]{0,2}9{1,3}"), re.compile(r"999([.,]9+)?")  # of a number cut at its thousands mark
_MOST_CHECKED = 200  # columns


def check_widths(table: Table, offer: Offer) -> None:
    grid, rows = table.grid, offer.group.rows
    if grid.flipped and grid.delimiter in _MARKS and table.axis:
        dates, cells = (int(grid.widths[row]) for row in (table.axis.column, offer.column))
        if grid.cells(np.arange(dates, cells), offer.column).has_digit.any():
            raise _too_many(f"row {offer.column + 1}", grid.delimiter)
        if grid.delimiter == " " and cells < dates:
            raise _too_few(f"row {offer.column + 1}")
    if grid.flipped or grid.delimiter not in _MARKS:
        return
    rows = rows[grid.widths[rows] > table.values[0]]
    if not len(rows):
        return
    widths, named = grid.widths[rows], _named_width(table, rows)
    long = rows[widths > max(widths.min(), named or 0)]
    block = grid.block(long, range(table.values[0], min(widths.max(), table.values[0] + _MOST_CHECKED)))
    heads, tails = (block.where(half.fullmatch) for half in _HALVES)
    cut = long[(heads[:, :-1] & tails[:, 1:]).any(axis=1)]
    if named:
        surplus = rows[(widths > named) & grid.cells(rows, named - 1).filled]
        cut = np.r_[cut, surplus[grid.cells(surplus, named).where(is_number)]]
    if len(cut):
        raise _too_many(grid.place(int(cut[0]), 0), grid.delimiter)
    if grid.delimiter == " ":
        short = widths <= table.values[-1]
        # A year-by-month grid stops short in its latest year.
        if table.axis and table.offers[0].parts:
            short[table.axis.when[rows].argmax()] = False
        if short.any():
            raise _too_few(grid.place(int(rows[short.argmax()]), 0))


def _too_many(place: str, delimiter: str) -> InputError:
    return InputError(
        f"There are more cells in {place} than columns, perhaps because a number "
        f"with a {_MARKS[delimiter]} in it is not in quotation marks."
    )


def _too_few(place: str) -> InputError:
    return InputError(f"A cell is missing in {place}, and spaces do not show from which column.")


def _named_width(table: Table, rows: Ints) -> int | None:
    """How many columns the header allows for, where that is certain."""
    grid, axis, row = table.grid, table.axis, table.header.row
    if row is None or lacks_row_names(grid, row, rows):
        return None
    if grid.delimiter == ",":
        return int(grid.widths[row : table.section.above.stop].max())
    certain = axis is not None and len(axis.columns) == 1 and words.names_time(grid.text(row, axis.column))
    return int(grid.widths[row]) if certain else None
