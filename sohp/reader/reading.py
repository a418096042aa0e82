"""The reader's two entry points."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import IO, get_args

import pandas as pd

from sohp.errors import AmbiguousError, InputError, LimitError
from sohp.reader.cells.dates import Order
from sohp.reader.cells.numbers import Decimal
from sohp.reader.formats.containers import read_grids
from sohp.reader.grid import Grid
from sohp.reader.limits import FILE_LIMITS, PAGE_LIMITS, Budget, Limits
from sohp.reader.series.choice import ColumnError, Menu
from sohp.reader.series.observations import read_offer
from sohp.reader.tables.bare import find_bare_table
from sohp.reader.tables.offers import Table, find_tables
from sohp.reader.wording import quote


@dataclass(frozen=True)
class Reading:
    """A series, its label, the labels of all the file's series, and what was skipped or assumed."""

    series: "pd.Series[float]"
    column: str
    columns: tuple[str, ...]
    notices: tuple[str, ...]


def read_series(
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    column: str | None = None,
    *,
    dates: Order | None = None,
    decimal: Decimal | None = None,
) -> "pd.Series[float]":
    """Read one series from a CSV, text, xlsx, xls or ods file, or a zip of these.

    Parameters
    ----------
    path : a file's path, or an open file.
    column : a column, country, code or sheet. By default the adjusted close, else the close or price,
        else the first series.
    dates : "dmy" or "mdy", for a file that does not show whether the day or the month comes first.
    decimal : "point" or "comma", for a file that does not show whether 1.234 is above a thousand.

    Returns
    -------
    Floats on a sorted DatetimeIndex without a time zone, NaN where a row has no value. Numbers without dates
    are numbered from 1. Whatever was skipped or assumed is issued as a warning.

    Raises
    ------
    InputError, a ValueError, whose message names the cause.
    """
    data, name = _load(path)
    try:
        reading = read_bytes(data, name, column, dates=dates, decimal=decimal, limits=FILE_LIMITS)
    except AmbiguousError as error:
        keywords = [f'{key}="{value}"' for remedy in error.remedies for key, value in remedy.options.items()]
        raise AmbiguousError(f"{error} Pass {' or '.join(keywords)}.", *error.remedies) from None
    for notice in reading.notices:
        warnings.warn(notice, stacklevel=2)
    return reading.series


def read_bytes(
    data: bytes,
    filename: str = "",
    column: str | None = None,
    *,
    dates: Order | None = None,
    decimal: Decimal | None = None,
    limits: Limits = PAGE_LIMITS,
) -> Reading:
    """Read a file's content as `read_series` does. The name serves only in messages."""
    for option, value, allowed in (
        ("dates", dates, get_args(Order)),
        ("decimal", decimal, get_args(Decimal)),
    ):
        if value is not None and value not in allowed:
            raise InputError(f"{option} must be {' or '.join(allowed)}, not {quote(str(value))}.")
    budget, notices = Budget(limits), list[str]()
    subject = quote(filename) if filename else "The input"
    grids = read_grids(data, subject, decimal, budget, notices)
    menu = Menu(_tables(grids, dates, budget, subject, notices))
    entry = menu.default(notices) if column is None or column == "" else menu.find(str(column))
    # One bad byte in a country's name parts that row from the rest of its series.
    if damaged := next((label for label in menu.labels if "\ufffd" in label), None):
        notices.append(
            f"The name {quote(damaged)} has a damaged character, and counts as a series of its own."
        )
    try:
        series = read_offer(entry.table, entry.offer, decimal, budget, notices)
    except (AmbiguousError, LimitError):
        raise
    except InputError as error:
        if menu.labels == (entry.label,):
            raise
        raise ColumnError(str(error), menu.labels) from None
    return Reading(series.rename(entry.label), entry.label, menu.labels, tuple(dict.fromkeys(notices)))


def _tables(
    grids: list[Grid], dates: Order | None, budget: Budget, subject: str, notices: list[str]
) -> list[Table]:
    """The dated tables; failing those, columns of bare numbers."""
    tables = [table for grid in grids for table in find_tables(grid, dates, budget)]
    tables = [table for table in tables if any(offer.listed for offer in table.offers)]
    if tables:
        used = {id(table.grid.data) for table in tables}
        for grid in [grid for grid in grids if id(grid.data) not in used and _is_numeric(grid)][:3]:
            notices.append(f"Skipped {quote(grid.name)}, where no dates were found.")
        # A lone date beside a number, as on a cover sheet, is no series where there are real ones.
        return [table for table in tables if len(table.section.rows) > 1 or table.offers[0].parts] or tables
    failures = []
    for grid in sorted(grids, key=lambda grid: -int(grid.digits.sum())):
        try:
            tables.append(find_bare_table(grid, budget, subject))
        except LimitError:
            raise
        except InputError as error:
            failures.append(error)
            # A small list of numbers on a side sheet must not stand in for the main sheet.
            if not tables:
                break
    if not tables:
        raise failures[0] if failures else InputError(f"{subject} is empty.")
    return tables


def _is_numeric(grid: Grid) -> bool:
    return bool(grid.digits.sum() >= max(10, 0.4 * len(grid.digits)))


def _load(path: str | os.PathLike[str] | IO[bytes] | IO[str]) -> tuple[bytes, str]:
    if not isinstance(path, str | os.PathLike):
        try:
            content = path.read()
        except UnicodeError:
            raise InputError(
                "The file is not in the encoding it was opened with; open it in binary mode."
            ) from None
        return content.encode(errors="replace") if isinstance(content, str) else content, ""
    file = Path(path).expanduser()
    try:
        Budget(FILE_LIMITS).check("file_bytes", file.stat().st_size)
        return file.read_bytes(), file.name
    except OSError as error:
        raise InputError(f"{quote(file.name or str(file))} cannot be opened: {error.strerror}.") from None
