"""Refuse rows whose cells may have slipped out of their columns."""

import re
from itertools import pairwise

import numpy as np

from sohp.errors import InputError
from sohp.reader import words
from sohp.reader.cells.numbers import is_number
from sohp.reader.grid import Ints, shape_of
from sohp.reader.tables.headers import lacks_row_names
from sohp.reader.tables.offers import Offer, Table

_MARKS = {",": "comma", " ": "space"}  # the delimiters that also occur inside numbers
_MOST_CHECKED = 200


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
    suspects = [(row, 0) for row in rows[widths > max(widths.min(), named or 0)][:_MOST_CHECKED].tolist()]
    if named is not None:
        surplus = rows[grid.cells(rows, named).has_digit & grid.cells(rows, named - 1).filled]
        suspects += [(row, named) for row in surplus[:_MOST_CHECKED].tolist()]
    for row, extra in suspects:
        texts = grid.cells(row, np.arange(min(grid.widths[row], extra + _MOST_CHECKED))).texts()
        if is_number(shape_of(texts[extra])) if extra else _has_cut_number(texts[table.values[0] :]):
            raise _too_many(grid.place(row, 0), grid.delimiter)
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


def _has_cut_number(texts: list[str]) -> bool:
    return any(
        re.fullmatch(r"\D{0,2}\d{1,3}", left) and re.fullmatch(r"\d{3}([.,]\d+)?", right)
        for left, right in pairwise(texts)
    )
