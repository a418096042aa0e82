"""Read one offer into a series, and account for every row that is left out."""

import re

import numpy as np
import pandas as pd

from sohp.errors import InputError
from sohp.reader import words
from sohp.reader.cells.date_fields import Times, first_days, fiscal_fault, is_ordered
from sohp.reader.cells.date_forms import is_early_year
from sohp.reader.cells.numbers import Decimal, Floats, is_number, read_numbers
from sohp.reader.grid import Ints, distinct, shape_of
from sohp.reader.series.ragged import check_widths
from sohp.reader.tables.axis import Axis
from sohp.reader.tables.offers import Offer, Table
from sohp.reader.wording import count, quote, spell_day

_SUMMARY = re.compile(
    r"\b(total|sum|average|avg|mean|median|min|max|minimum|maximum|highest|lowest|annual|count|change|summe"
    r"|gesamt|insgesamt|durchschnitt|moyenne)\b|合计|平均"
)


def read_offer(table: Table, offer: Offer, decimal: Decimal | None, notices: list[str]) -> "pd.Series[float]":
    grid, axis, rows = table.grid, table.axis, offer.group.rows
    grid.budget.check("observations", len(rows) * max(1, len(offer.parts)))
    if axis and axis.doubt:
        raise axis.doubt
    check_widths(table, offer)
    if axis and np.isnat(axis.when[rows]).any():
        rows = _without_early_years(table, axis, offer, notices)
    columns = np.tile([part[0] for part in offer.parts] or [offer.column], len(rows))
    rows = np.repeat(rows, max(1, len(offer.parts)))
    cells = grid.cells(rows, columns)
    values, unreadable = read_numbers(cells, decimal, lambda: table.decimal, notices)
    if unreadable.any():
        first, others = int(unreadable.argmax()), int(unreadable.sum()) - 1
        row, column = int(rows[first]), int(columns[first])
        raise InputError(
            f"{quote(grid.text(row, column))} in {grid.place(row, column)} cannot be read as a number of "
            f"{quote(offer.name)}{f', nor can {others:,} more' if others else ''}."
        )
    if np.isnan(values).all():
        raise InputError(f"{quote(offer.name)} has no values.")
    if axis is None:
        notices.append("No dates were found, so the values are numbered from 1.")
        _account_for_margins(table, offer, notices)
        if len(gaps := rows[np.isnan(values)]):
            place = grid.place(int(gaps[0]), offer.column)
            notices.append(f"{count(len(gaps), 'row')} without a value counted as missing, from {place}.")
        return pd.Series(values, pd.RangeIndex(1, len(values) + 1))
    when = axis.when[rows]
    if offer.parts:
        when = _within_years(when, offer)
        # The months before the first value and after the last only pad the grid.
        known = when[~np.isnan(values)]
        keep = (when >= known.min()) & (when <= known.max())
        when, values, rows = when[keep], values[keep], rows[keep]
    notices += [*axis.notices, *offer.group.notices]
    _account_for_undated(table, axis, offer, notices)
    return _merge(_days_or_times(when), values, rows, table, notices)


def _without_early_years(table: Table, axis: Axis, offer: Offer, notices: list[str]) -> Ints:
    """Any other row without a date is an error, as is an early year amid ordered ones, like 201 for 2010."""
    rows = offer.group.rows
    known = ~np.isnat(axis.when[rows])
    amid = np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
    early = table.grid.cells(rows, axis.column).where(is_early_year)
    lost = ~known & table.grid.cells(rows, offer.column).has_digit
    if len(
        bad := rows[(~known & ~early) | (lost & amid & is_ordered(axis.when[rows[known]].view(np.int64)))]
    ):
        raise _bad_date(table, axis, int(bad[0]))
    _note_skipped(table, rows[lost], [axis.column, offer.column], notices, "dated before the year 1000")
    return rows[known]


def _within_years(years: Times, offer: Offer) -> Times:
    size = len(years) // len(offer.parts)
    units, parts = (np.tile([int(part[index]) for part in offer.parts], size) for index in (1, 2))
    numbers = years.astype("datetime64[Y]").astype(np.int64) + 1970
    if fault := fiscal_fault(units, numbers, parts):
        raise fault
    when = first_days(units, numbers, parts, np.ones_like(parts)).astype("datetime64[s]")
    if np.isnat(when).any():
        raise InputError("The header names a month or quarter that does not exist.")
    return when


def _bad_date(table: Table, axis: Axis, row: int) -> InputError:
    text = " ".join(filter(None, table.grid.cells(row, np.array(axis.columns)).texts()))
    place = table.grid.place(row, axis.column)
    return InputError(
        f"{quote(text)} in {place} cannot be read as a date." if text else f"The date in {place} is blank."
    )


def _account_for_undated(table: Table, axis: Axis, offer: Offer, notices: list[str]) -> None:
    grid, section = table.grid, table.section
    first, last = int(section.rows[0]), int(section.rows[-1])
    # The row just above the data is no header if it has a number and a mistyped date.
    start = first - (first - 1 in section.above and first - 1 != table.header.row)
    # Above a header that names the dates, a number is a fact about the column; under it, a value.
    headed = table.header.row is not None and words.names_time(grid.text(table.header.row, axis.column))
    span = np.arange(start, section.end, dtype=np.int32)
    span = span[axis.unit[span] == 0]
    for key in offer.group.keys:  # another country's faults are not this one's
        span = span[grid.cells(span, key).hashes() == grid.cells(offer.group.rows[:1], key).hashes()]
    labels, cells = grid.cells(span, axis.column), grid.cells(span, offer.column)
    numbered = cells.where(is_number)
    if table.header.row == first - 1 and _is_mistyped_row(table, axis, offer, first - 1):
        raise _bad_date(table, axis, first - 1)
    for row, label in zip(span[numbered][:5000].tolist(), labels[numbered][:5000].texts(), strict=True):
        summary = _SUMMARY.search(words.fold(" ".join(grid.cells(row, np.array(axis.columns)).texts())))
        datelike = is_number(shape_of(label)) or (sum(map(str.isdigit, label)) >= 3 and len(label) < 30)
        if not summary and (first < row < last or datelike):
            raise _bad_date(table, axis, row)
    skipped = (labels.filled | cells.filled) & ((span > first) | (numbered & (headed | ~labels.filled)))
    _note_skipped(table, span[skipped], [axis.column, offer.column], notices)


def _is_mistyped_row(table: Table, axis: Axis, offer: Offer, row: int) -> bool:
    label, value = table.grid.cells(row, np.array([axis.column, offer.column])).texts()
    return not table.grid.flipped and is_number(shape_of(value)) and sum(map(str.isdigit, label)) >= 3


def _account_for_margins(table: Table, offer: Offer, notices: list[str]) -> None:
    rows = table.section.rows
    span = np.r_[(table.header.row or 0) + 1 : rows[0], rows[-1] + 1 : table.grid.height]
    _note_skipped(table, span[table.grid.cells(span, offer.column).filled], [offer.column], notices)


def _note_skipped(
    table: Table, rows: Ints, columns: list[int], notices: list[str], why: str = "of notes or totals"
) -> None:
    if len(rows):
        grid, row = table.grid, int(rows[0])
        cells = grid.cells(row, np.array(columns))
        text, place = " ".join(cells.texts()), grid.place(row, columns[cells.filled.argmax()])
        skipped = count(len(rows), "column" if grid.flipped else "row")
        notices.append(f"Skipped {skipped} {why}, from {quote(text)} in {place}.")


def _days_or_times(when: Times) -> Times:
    """The local day, unless the series has several observations a day as a rule."""
    days = when.astype("datetime64[D]").astype("datetime64[s]")
    return days if np.array_equal(days, when) or len(distinct(days)) > 0.7 * len(distinct(when)) else when


def _merge(when: Times, values: Floats, rows: Ints, table: Table, notices: list[str]) -> "pd.Series[float]":
    """Sort by date, and merge repeated dates whose values agree."""
    order = np.lexsort((np.isnan(values), when))
    when, values, rows = when[order], values[order], rows[order]
    repeated = np.r_[False, when[1:] == when[:-1]]
    clashes = np.flatnonzero(repeated & (values != np.roll(values, 1)) & ~np.isnan(values))
    if len(clashes):
        at = int(clashes[0])
        lines = "columns" if table.grid.flipped else "rows"
        raise InputError(
            f"The date {when[at].astype('datetime64[D]')} ({spell_day(when[at])}) is repeated with different "
            f"values, {values[at - 1]:.15g} and {values[at]:.15g}, "
            f"in {lines} {rows[at - 1] + 1} and {rows[at] + 1}."
        )
    if repeated.any():
        first = spell_day(when[repeated.argmax()])
        notices.append(
            f"Merged {count(int(repeated.sum()), 'repeated date')} whose values agree, from {first}."
        )
    return pd.Series(
        values[~repeated], pd.DatetimeIndex(when[~repeated].astype("datetime64[us]"), name="date")
    )
