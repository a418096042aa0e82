"""Find the columns of a grid that hold its dates."""

import re
from dataclasses import dataclass, replace

import numpy as np

from sohp.errors import InputError
from sohp.reader import words
from sohp.reader.cells.date_fields import NO_YEAR, Fields, Times, fiscal_fault, regularity
from sohp.reader.cells.date_forms import CLOCK, NUMERIC, Unit, date_form, spells_date
from sohp.reader.cells.dates import Order, carry_years, read_clock, read_dates, size_of_parts
from sohp.reader.grid import Cells, Grid, Ints, distinct, shape_of
from sohp.reader.wording import quote

HEADER_ROWS = 40
_COLUMNS = 100  # dates are sought this far from the left, or from the top
_PART_WORDS = (
    (words.MONTH_WORDS, Unit.MONTH),
    (words.QUARTER_WORDS, Unit.QUARTER),
    (words.HALF_WORDS, Unit.HALF),
    (words.WEEK_WORDS, Unit.WEEK),
    (words.DAY_WORDS, Unit.DAY),
    (words.PERIOD_WORDS, Unit.NONE),
)


@dataclass(frozen=True)
class Axis:
    """The date of each row of a grid."""

    columns: tuple[int, ...]  # several where year, month, day or time stand apart
    title: str
    unit: Ints
    when: Times
    numeric: bool
    loose: bool  # numbers that no header calls dates, of a kind that almost any value fits
    notices: tuple[str, ...]
    doubt: InputError | None

    @property
    def column(self) -> int:
        return self.columns[0]

    @property
    def rows(self) -> Ints:
        return np.flatnonzero(self.unit).astype(np.int32)


def find_axes(grid: Grid, order: Order | None, far: bool = True) -> list[Axis]:
    """The best column of dates, or one for each of several tables that stand side by side."""
    axes: list[Axis] = []

    def consider(columns: list[int]) -> None:
        for column in columns:
            grid.budget.check("cells", len(axes) * grid.height)
            if all(column not in axis.columns for axis in axes) and (axis := _read_axis(grid, column, order)):
                axes.append(axis)

    consider(_candidates(grid))
    if far and axes and grid.width > _COLUMNS:
        consider(_far_candidates(grid, max(axes, key=lambda axis: len(axis.rows))))
    if len(axes) < 2:
        return axes
    axes.sort(key=lambda axis: axis.column)
    axes = [axis for axis in axes if len(distinct(axis.when[axis.rows])) > 1] or axes[:1]
    axes = [axis for axis in axes if not any(_yields(axis, other) for other in axes)]
    axes = [axis for axis in axes if not words.names_release(axis.title)] or axes
    sizes = [len(distinct(axis.when)) for axis in axes]
    rich = [axis for axis, size in zip(axes, sizes, strict=True) if size >= 0.6 * max(sizes)]
    twins = [axis for axis in axes[1:] if _starts_table(grid, axis, axes[0])]
    if twins:
        return [axes[0], *(_announce(grid, axis) for axis in twins)]
    rich = [axis for axis in rich if not axis.numeric or words.names_time(axis.title)] or rich
    beside = [axis for axis in rich if not axis.numeric and axis.column <= max(rich[0].columns) + 2]
    return [(beside or rich)[0]]


def _announce(grid: Grid, axis: Axis) -> Axis:
    place = f"{'row' if grid.flipped else 'column'} {axis.column + 1}"
    return replace(axis, notices=(*axis.notices, f"The table has its own dates, in {place}."))


def _yields(axis: Axis, other: Axis) -> bool:
    """Values that pass for dates give way to true ones, as does a start or last update above them."""
    rows, others = axis.rows, other.rows
    if axis.loose != other.loose:
        return axis.loose and 2 * len(others) > len(rows)
    return bool(axis.column > other.column and rows[-1] < others[0] and len(rows) <= len(others))


def _starts_table(grid: Grid, axis: Axis, first: Axis) -> bool:
    """Whether further dates, past some values, date the values to their own right."""
    between = np.arange(max(first.columns) + 1, min(axis.columns))
    if not grid.cells(first.rows[:50, None], between[None, :]).has_digit.any():
        return False
    rows = axis.rows
    titles = {re.sub(r"[\d ]", "", words.fold(title)) for title in (axis.title, first.title)}
    alike = len(titles) == 1 or (not axis.numeric and all(title.startswith("date") for title in titles))
    if (alike and axis.numeric == first.numeric) or not grid.cells(rows, int(between[-1])).filled.any():
        return True
    # Two spellings of one date, such as its day and its year, are less than a year apart.
    slack = np.where(axis.unit[rows] == first.unit[rows], 1, 366).astype("timedelta64[D]")
    differs = np.mean(np.abs(axis.when[rows] - first.when[rows]) < slack) < 0.9
    # Repeated dates, such as a contract's expiry, only describe the rows.
    unique = len(distinct(axis.when[rows])) > 0.9 * len(rows)
    return bool(differs and unique) and (not axis.numeric or words.names_time(axis.title))


def _candidates(grid: Grid) -> list[int]:
    """Columns where a sample of the rows looks like dates; spelled dates before plain numbers."""
    if not grid.height or not grid.width:
        return []
    rows = np.union1d(np.arange(min(grid.height, 60)), np.linspace(0, grid.height - 1, 60).astype(int))
    block = grid.cells(rows[:, None], np.arange(min(grid.width, _COLUMNS))[None, :])
    digits = block.has_digit
    busy = digits.sum(axis=1) > 1  # titles and notes stand alone in their rows
    spelled, numeric = [], []
    for column in np.flatnonzero(digits.any(axis=0)).tolist():
        chosen = digits[:, column] & busy
        cells = Cells(grid, block.ids[chosen if chosen.sum() > 1 else digits[:, column], column])
        shapes = [shape_of(text) for text in cells.spread(24).texts()]
        forms = [form for shape in shapes if (form := date_form(shape))]
        if any(map(spells_date, shapes)) and len(forms) >= 0.3 * len(shapes):
            spelled.append(column)
        elif len(forms) + sum(len(s) > 3 and bool(NUMERIC.fullmatch(s)) for s in shapes) >= 0.4 * len(shapes):
            numeric.append((column, cells))
    return spelled + [column for column, cells in numeric[:20] if _may_be_dates(grid, column, cells)]


def _far_candidates(grid: Grid, axis: Axis) -> list[int]:
    """Far-off columns that start as this one does, and so may date a further table."""
    far, row = np.arange(_COLUMNS, grid.width), int(axis.rows[0])
    alike = grid.cells(row, far).hashes(of_shapes=True) == grid.cells(row, axis.column).hashes(of_shapes=True)
    if axis.numeric:
        alike &= grid.cells(row - 1, far).hashes() == grid.cells(row - 1, axis.column).hashes()
        alike &= grid.cells(row - 1, axis.column).filled | ~grid.cells(row, far - 1).filled
    return [int(column) for column in far[alike]]


def _may_be_dates(grid: Grid, column: int, sample: Cells) -> bool:
    """A cheap test that spares most columns of values a full reading."""
    times = read_dates(sample, None).times()
    times = times[~np.isnat(times)]
    if len(times) < 0.4 * len(sample):
        return False
    top = grid.cells(np.arange(min(grid.height, HEADER_ROWS)), column).texts()
    return _one_way(times[:30]) >= 0.65 or column == 0 or any(map(words.names_time, top))


def _one_way(times: Times) -> float:
    steps = np.diff(times).astype(np.int64)
    return float(max(np.mean(steps >= 0), np.mean(steps <= 0))) if len(steps) else 1.0


def _title(grid: Grid, column: int, first: int) -> str:
    above = grid.cells(np.arange(max(0, first - HEADER_ROWS), first), column).texts()[::-1]
    return next(filter(words.names_time, above), next(filter(None, above[:2]), ""))


def _read_axis(grid: Grid, column: int, order: Order | None) -> Axis | None:
    fields = read_dates(grid.column(column), order)
    dated = np.flatnonzero(fields.year != NO_YEAR)
    if not len(dated):
        return None
    title = _title(grid, column, int(dated[0]))
    # The first date may only be part of the file's title.
    if not words.names_time(title) and len(dated) > 1:
        title = next(filter(words.names_time, [_title(grid, column, int(dated[1]))]), title)
    columns = [column]
    if np.mean(fields.unit[dated] == Unit.YEAR) > 0.9:
        columns += _join_parts(grid, column, fields, dated)
    elif CLOCK.fullmatch(shape_of(grid.text(int(dated[len(dated) // 2]), column + 1)).lower()):
        seconds = read_clock(grid.cells(dated, column + 1))
        if seconds is not None:
            fields.seconds[dated] = seconds
            columns.append(column + 1)
    carry_years(fields)
    if len(columns) > 1:
        fields.doubt = fields.doubt or fiscal_fault(fields.unit, fields.year, fields.part)
    when = fields.times()
    first, last = np.flatnonzero(fields.unit)[[0, -1]]
    # Morocco's MAR, among country codes under a dated title, is not March.
    if np.count_nonzero(fields.unit) < 0.3 * grid.column(column)[first:last].filled.sum():
        return None
    if np.isnat(when).all() and (fields.numeric or not words.names_time(title)):
        return None
    guessed = fields.numeric and len(columns) == 1 and not words.names_time(title)
    loose = guessed and fields.loose
    if guessed:
        # Prices and outputs pass too easily for day numbers and fractional years; a header settles it.
        named = loose and any(map(str.isalpha, title)) and not grid.flipped
        if named or not _behave_as_dates(grid, column, dated, fields.unit[dated], when[dated]):
            return None
        if title and not grid.flipped and not fields.notices:
            example = quote(grid.text(int(dated[0]), column))
            fields.notices.append(f"The numbers in column {column + 1}, from {example}, were read as dates.")
    return Axis(
        tuple(columns), title, fields.unit, when, fields.numeric, loose, tuple(fields.notices), fields.doubt
    )


def _behave_as_dates(grid: Grid, column: int, dated: Ints, units: Ints, when: Times) -> bool:
    """Whether numbers that no header calls dates are ordered and spaced like them."""
    valid = ~np.isnat(when)
    times = when[valid & (units == units[valid].max())]
    numbers = grid.column(column).has_digit[dated[0] :].sum()
    if valid.sum() < 0.8 * numbers - 3 or valid.mean() < 0.6 or len(times) < 2:
        return False
    steps = np.diff(times).astype(np.int64)
    days = np.abs(steps) // 86_400
    if len(times) < 4:
        recent = (times >= np.datetime64("1800")) & (times < np.datetime64("2100"))
        close = bool(np.all((days >= 1) & (days <= 1100)) and recent.all()) and _one_way(times) == 1
        return close and _is_whole(grid, column) and (column == 0 or regularity(times) > 0.9)
    if regularity(times) >= 0.6:
        return _one_way(times) >= 0.75 or (len(distinct(times)) == len(times) and regularity(times) > 0.95)
    if _one_way(times) < 1 or np.any(steps == 0) or grid.flipped:
        return False
    return column == 0 and bool(np.all(steps % 60 == 0)) and _is_whole(grid, column)


def _is_whole(grid: Grid, column: int) -> bool:
    cells = grid.column(column)
    shapes = {shape_of(text) for text in cells[cells.has_digit].spread(20).texts()}
    return bool(shapes & {"9" * length for length in (4, 6, 8, 10, 13)})


def _join_parts(grid: Grid, column: int, fields: Fields, dated: Ints) -> list[int]:
    """Refine a column of years by the month, quarter and day in the columns near it."""
    first, joined = int(dated[0]), list[int]()
    near = [other for other in (column + step for step in (1, -1, 2, -2, 3, 4)) if 0 <= other < grid.width]
    probe = np.arange(first, min(first + 400, grid.height))
    # Long layouts may give the month by name, far from the year.
    near += [
        other
        for other in range(0 if grid.flipped else min(grid.width, 40))
        if other not in (column, *near) and _names_part(grid.text(int(dated[len(dated) // 2]), other))
    ]
    kinds = {other: _part_kind(_title(grid, other, first)) for other in near}
    parts = {other: part for other in near if (part := _part_unit(grid, other, column, probe, kinds, fields))}
    if not parts:
        return joined
    best = max(parts, key=lambda other: (parts[other] != Unit.WEEK, parts[other]))
    cells = grid.column(best)
    named, numbers = read_dates(cells, None), _small_numbers(cells)
    is_named = (named.unit > 0) & (named.year == NO_YEAR)
    is_number = (numbers > 0) & (np.arange(grid.height) >= first)
    # A row may lack the year only where its cell is blank, not where the cell is unreadable.
    usable = (fields.year != NO_YEAR) | ~grid.column(column).filled
    fields.part[(fields.year != NO_YEAR) & cells.filled] = 0
    is_named, is_number = is_named & usable, is_number & usable
    fields.unit[is_named], fields.part[is_named] = named.unit[is_named], named.part[is_named]
    fields.unit[is_number], fields.part[is_number] = parts[best], numbers[is_number]
    joined.append(best)
    if parts[best] == Unit.MONTH and (day := _day_column(grid, near, best, kinds, fields, probe)) is not None:
        monthly = fields.unit == Unit.MONTH
        fields.unit[monthly], fields.day[monthly] = Unit.DAY, _small_numbers(grid.column(day))[monthly]
        joined.append(day)
    return joined


def _names_part(text: str) -> bool:
    form = date_form(shape_of(text))
    return form is not None and form.unit > Unit.YEAR and form.roles in ("", "n")


def _part_kind(title: str) -> Unit | None:
    if not words.names_time(title):
        return None
    tokens = set(words.fold(title).split())
    return next((unit for names, unit in _PART_WORDS if tokens & names), None)


def _part_unit(
    grid: Grid, other: int, column: int, probe: Ints, kinds: dict[int, Unit | None], fields: Fields
) -> Unit:
    """The part of the year that a column gives, or NONE."""
    cells = grid.cells(probe, other)
    filled = cells.filled
    if not filled.any() or kinds[other] == Unit.DAY:
        return Unit.NONE
    named = read_dates(cells, None)
    is_part = (named.unit > Unit.YEAR) & (named.year == NO_YEAR)
    years = fields.year[probe]
    repeats = 3 * len(distinct(years[years != NO_YEAR])) <= 2 * len(years)
    # M1 and M2 in a panel may be money, not months: unnamed parts must run through more than two values.
    varied = len(distinct(named.part[is_part])) > 2 or Unit.HALF in named.unit or not cells.has_digit.any()
    varied = repeats and (varied or Unit.QUARTER in named.unit) and named.part.min() > 0
    if is_part.sum() >= 0.5 * filled.sum() and (kinds[other] is not None or varied):
        return Unit(named.unit[is_part].max())
    numbers = _small_numbers(cells)
    found = numbers > 0
    if found.sum() < 0.8 * filled.sum():
        return Unit.NONE
    if kind := kinds[other]:
        return kind
    steps = np.abs(np.diff(numbers[found]))
    untitled = not _title(grid, other, int(probe[0])) and abs(other - column) == 1
    cycles = repeats and numbers.max() <= 12 and len(steps) > 0 and np.mean(steps <= 1) >= 0.5 and steps.any()
    if kinds[other] is not None or (untitled and cycles):
        return size_of_parts(years[found], numbers[found])
    return Unit.NONE


def _day_column(
    grid: Grid, near: list[int], month: int, kinds: dict[int, Unit | None], fields: Fields, probe: Ints
) -> int | None:
    repeats = len(probe) > 1 and np.mean(np.diff(fields.part[probe]) == 0) > 0.6
    for other in near:
        untitled = other == month + 1 and repeats and not _title(grid, other, int(probe[0]))
        if other != month and (kinds[other] == Unit.DAY or untitled):
            days = _small_numbers(grid.cells(probe, other))
            if np.mean((days > 0) & (days <= 31)) > 0.8:
                return other
    return None


def _small_numbers(cells: Cells) -> Ints:
    """The value of each cell of one or two digits, else 0."""
    numbers = np.zeros(len(cells), np.int32)
    for shape, where in cells.shapes():
        if match := re.fullmatch(r"(99?)(\.9?)?", shape):
            whole = cells[where].integers(range(len(match[1])))
            exact = cells[where].integers([len(shape) - 1]) == 0 if len(match[2] or "") == 2 else True
            numbers[where] = whole * exact
    return numbers
