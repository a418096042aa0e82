"""Name the columns of a table from the rows above its data."""

from dataclasses import dataclass

import numpy as np

from sohp.reader import words
from sohp.reader.cells.numbers import is_number
from sohp.reader.grid import Grid, Ints, shape_of
from sohp.reader.tables.axis import HEADER_ROWS
from sohp.reader.wording import JOIN, shorten

LONGEST_LABEL = 160
_MOST_CELLS = 200_000


@dataclass(frozen=True)
class Header:
    row: int | None  # the row that gives the names, if any
    names: dict[int, str]  # by column; blank where the file gives none
    aliases: dict[int, tuple[str, ...]]  # all that the header rows say of each column


def read_header(grid: Grid, above: range, stub: int, columns: list[int], data: Ints, span: int) -> Header:
    """`above` may hold the header; the dates are in the column `stub`, and take `span` columns in all."""
    rows = list(above)[-min(HEADER_ROWS, max(4, _MOST_CELLS // max(len(columns), 1))) :]
    across = np.array(columns, int)
    texts = {row: grid.cells(row, across).texts() for row in rows}
    stubs = {row: grid.text(row, stub) for row in rows}
    if not grid.flipped and grid.delimiter:
        _realign(grid, texts, stubs, across, data, span)
    filled = [
        row for row in rows if "".join(texts[row]).strip("-=_:") and not stubs[row].lower().startswith("sep=")
    ]
    if not filled:
        return Header(None, dict.fromkeys(columns, ""), dict.fromkeys(columns, ()))
    worded = [row for row in filled if not _mostly_numbers(texts[row])]
    # A blank row parts the header from the titles and notes above it.
    top = max(
        (row for row in rows if row < filled[-1] and not stubs[row] and not any(texts[row])), default=-1
    )
    block = [row for row in worded if row > top] or worded[-1:] or filled[-1:]

    def variety(row: int) -> int:
        return len(set(texts[row]) - {""})

    timed = [row for row in filled if words.names_time(stubs[row]) and not grid.flipped]
    titled = [row for row in worded if words.names_title(stubs[row])]
    main = timed[-1] if timed else max(titled or block, key=variety)
    names = _distinguish(texts, main, [row for row in dict.fromkeys(titled + block) if row != main])
    aliases = [tuple(filter(None, cells)) for cells in zip(*(texts[row] for row in filled), strict=True)]
    return Header(main, dict(zip(columns, names, strict=True)), dict(zip(columns, aliases, strict=True)))


def _mostly_numbers(texts: list[str]) -> bool:
    sample = [text for text in texts[:200] if text]
    return 2 * sum(is_number(shape_of(text)) for text in sample) > len(sample)


def _distinguish(texts: dict[int, list[str]], main: int, others: list[int]) -> list[str]:
    """The main row's names, joined with as many other rows as it takes to tell the columns apart."""
    used = [main]

    def joined(rows: list[int]) -> list[str]:
        layers = [_spread(texts[row]) if row < max(rows) else texts[row] for row in sorted(rows)]
        return [
            JOIN.join(dict.fromkeys(filter(None, parts))) if any(texts[row][at] for row in rows) else ""
            for at, parts in enumerate(zip(*layers, strict=True))
        ]

    names, headed = texts[main], sum(map(any, zip(*(texts[row] for row in (main, *others)), strict=True)))
    for row in others[:12]:
        named = [name for name in names if name]
        if len(set(named)) == headed:
            break
        trial = joined([*used, row])
        if len(set(trial) - {""}) > len(set(named)):
            used, names = [*used, row], trial
    return [shorten(name, LONGEST_LABEL) for name in names]


def _spread(texts: list[str]) -> list[str]:
    """A merged cell has its text only in its first column."""
    last = ""
    return [last := text or last for text in texts]


def _realign(
    grid: Grid, texts: dict[int, list[str]], stubs: dict[int, str], across: Ints, data: Ints, span: int
) -> None:
    """Mend a header that has more or fewer cells than every row of data."""
    rows = [row for row in texts if grid.widths[row] > 1]
    if grid.delimiter == " " or not rows:
        rows = [row for row in texts if grid.widths[row] > words.names_time(grid.text(row, 0))]
        # Units or a rule of dashes may stand under the names.
        rows = [row for row in rows if words.names_time(grid.text(row, 0))] or rows
    if not rows:
        return
    row = rows[-1]
    width = int(np.median(grid.widths[data]))
    lack = width - int(grid.widths[row])
    whole = grid.cells(row, np.arange(grid.widths[row])).texts()
    if grid.delimiter == " " and lack < 0:
        # Spaces also part the words of a name, and then only a lone column's name is certain.
        texts[row] = [" ".join(whole[1:] if words.names_time(whole[0]) else whole)] * (len(across) == 1)
        texts[row] += [""] * (len(across) - len(texts[row]))
    elif lacks_row_names(grid, row, data) or (grid.delimiter == " " and 0 < lack < span + 1):
        texts[row] = grid.cells(row, across - lack).texts()
        stubs[row] = "date"
    if grid.delimiter == " ":
        for other in texts:
            if other != row and grid.widths[other] != width:
                texts[other] = [""] * len(across)


def lacks_row_names(grid: Grid, row: int, data: Ints) -> bool:
    """R writes no header cell over its row names."""
    width = int(grid.widths[row])
    widths = grid.widths[data]
    if not widths.max() == np.median(widths) == width + 1 or not grid.cells(data, width).filled.any():
        return False
    if width == 1 and not grid.text(row, 0).isidentifier():
        return False  # a title
    if words.names_time(grid.text(row, 0)):
        return (
            all(map(str.isdecimal, grid.cells(data, 0).spread(20).texts())) and len(grid.text(data[0], 0)) < 4
        )
    # Digits on both sides of the last comma are more likely one number cut in two.
    return grid.delimiter != "," or not all(map(str.isdecimal, grid.cells(data, width).spread(20).texts()))
