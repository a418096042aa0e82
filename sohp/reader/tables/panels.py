"""Split a table in long layout, where the rows of several series share the columns, into its series."""

from dataclasses import dataclass, replace

import numpy as np

from sohp.reader import words
from sohp.reader.cells.date_forms import Unit
from sohp.reader.grid import Grid, Ints, distinct, members, number_groups
from sohp.reader.tables.axis import Axis
from sohp.reader.tables.headers import LONGEST_LABEL
from sohp.reader.wording import JOIN, shorten

_MOST_KEYS = 40
_FREQUENCIES = ("", "annual", "half-yearly", "quarterly", "monthly", "weekly", "daily")


@dataclass(frozen=True)
class Group:
    """The rows of one entity at one frequency."""

    rows: Ints
    name: str = ""
    aliases: tuple[str, ...] = ()
    keys: tuple[int, ...] = ()  # the columns that name the entity
    frequency: str = ""  # named only where the entity also has a finer one
    notice: str = ""


def find_groups(
    grid: Grid, axis: Axis, rows: Ints, keys: dict[int, str], values: list[int]
) -> tuple[list[Group], list[int]]:
    """The series' rows, and which of the columns `keys` (with their titles) tell them apart."""
    entities, used, codes = _find_entities(grid, axis, rows, keys, values)
    size = int(entities.max()) + 1
    grid.budget.check("series", size)
    groups = []
    positions = members(entities)
    firsts = np.array([where[0] for where in positions])
    # A column that is constant within each series is another name for it, such as a country's code.
    naming = [
        column for column, code in codes.items() if used and np.array_equal(code[firsts][entities], code)
    ]
    texts = {column: grid.cells(rows[firsts], column).texts() for column in {*naming, *used}}
    shown = [_most_readable(column, naming, codes, texts, firsts) for column in used]
    for number, where in enumerate(positions):
        name = shorten(JOIN.join(filter(None, (texts[column][number] for column in shown))), LONGEST_LABEL)
        aliases = tuple(column[number] for column in texts.values())
        groups += _by_frequency(grid, axis, Group(rows[where], name, aliases, tuple(used)), values)
    return groups, used


def _find_entities(
    grid: Grid, axis: Axis, rows: Ints, keys: dict[int, str], values: list[int]
) -> tuple[Ints, list[int], dict[int, Ints]]:
    entities: Ints = np.zeros(len(rows), np.int32)
    if not keys:
        return entities, [], {}
    dates = number_groups(axis.when[rows].astype(np.int64) * 8 + axis.unit[rows]).astype(np.int64)
    repeats = len(rows) - int(dates.max()) - 1
    # A few repeated dates are a fault to report, not a panel.
    is_panel = repeats >= 0.1 * len(rows)
    used: list[int] = []
    codes: dict[int, Ints] = {}
    for column in sorted(keys, key=lambda column: column in values)[:_MOST_KEYS]:
        cells = grid.cells(rows, column)
        is_entity = words.names_entity(keys[column]) and bool(cells.filled.all())
        if words.names_attribute(keys[column]) or not (is_entity or (is_panel and cells.filled.any())):
            continue
        # Whole numbers are codes only by their name, or where nearly every date is repeated.
        if column in values and repeats < (
            1 if words.names_identifier(keys[column]) else max(3, 0.4 * len(rows))
        ):
            continue
        code = number_groups(cells.hashes())
        if not code.any() or (code.max() >= len(rows) * 0.6 and not (is_entity and repeats)):
            continue
        # Without repeated dates, only series that follow one another in blocks make a panel.
        if not is_panel and np.any(np.diff(code) < 0):
            continue
        codes[column] = code.astype(np.min_scalar_type(int(code.max())))
        trial = number_groups(entities.astype(np.int64) * len(rows) + code)
        if trial.max() == entities.max():
            continue
        left = len(rows) - len(distinct(trial.astype(np.int64) * len(rows) + dates)) if repeats else 0
        if is_entity or (left < repeats and (column not in values or left == 0)):
            entities, repeats = trial, left
            used.append(column)
    return entities, _needed(used, codes, dates, keys, repeats, entities), codes


def _needed(
    used: list[int], codes: dict[int, Ints], dates: Ints, keys: dict[int, str], repeats: int, entities: Ints
) -> list[int]:
    """Drop the keys that later ones made needless, and renumber `entities` in place."""
    for column in used[:-1]:
        trial: Ints = np.zeros(len(dates), np.int64)
        for other in used:
            if other != column:
                trial = number_groups(trial * len(dates) + codes[other]).astype(np.int64)
        # A key that splits series without parting any repeated date is a remark, such as "estimate".
        splits = trial.max() < entities.max() and not words.names_entity(keys[column])
        if splits and len(dates) - len(distinct(trial * len(dates) + dates)) == repeats:
            used = [other for other in used if other != column]
            entities[:] = trial
    return used


def _most_readable(
    column: int, naming: list[int], codes: dict[int, Ints], texts: dict[int, list[str]], firsts: Ints
) -> int:
    """Of a key and the columns that say the same, the one in words: Germany, not DEU."""
    twins = [other for other in naming if np.array_equal(codes[other][firsts], codes[column][firsts])]
    return max([column, *twins], key=lambda other: any(text != text.upper() for text in texts[other][:50]))


def _by_frequency(grid: Grid, axis: Axis, group: Group, values: list[int]) -> list[Group]:
    """One group for each frequency, the finest first."""
    rows = group.rows
    units = axis.unit[rows]
    if units.min() == units.max():
        return [group]
    when = axis.when[rows]
    units = np.where(np.isnat(when), units.max(), units)  # so that an impossible date is reported
    daily = (units == Unit.DAY) & ~np.isnat(when)
    if daily.any() and np.all(when[daily] == when[daily].astype("datetime64[M]")):
        # 2020-03-01 among 2020-01 and 2020-02 is one more month, unless it repeats one.
        coarser = units[units < Unit.DAY].max(initial=0)
        if coarser >= Unit.QUARTER and not np.isin(when[daily], when[units == coarser]).any():
            units[units == Unit.DAY] = coarser
    has_value = np.zeros(len(rows), bool)
    for columns in np.array_split(values, 1 + len(values) * len(rows) // 200_000):
        has_value |= grid.cells(rows[:, None], columns[None, :]).has_digit.any(axis=1)
    sizes = np.bincount(units[has_value], minlength=len(Unit))
    found = sorted(np.flatnonzero(sizes).tolist(), key=lambda unit: (sizes[unit] < 2, -unit))
    if not found:
        return [group]
    others = ", ".join(f"{sizes[unit]:,} {_FREQUENCIES[unit]}" for unit in found[1:])
    notice = f"The file mixes frequencies; the {_FREQUENCIES[found[0]]} rows were read, and not the {others}."
    return [
        replace(group, rows=rows[units == found[0]], notice=notice if others else ""),
        *(replace(group, rows=rows[units == unit], frequency=_FREQUENCIES[unit]) for unit in found[1:]),
    ]
