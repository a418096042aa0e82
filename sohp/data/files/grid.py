"""A sheet of cells, packed into one buffer: a Python string for each would take ten times the memory."""

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sohp.data.files.limits import Budget
from sohp.data.files.wording import quote

Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]

END = "\x1f"  # closes each cell in the buffer
LONGEST_VALUE = 64  # bytes; a longer cell is neither a date nor a number
_MOST_SHAPES = 3000  # real columns have dozens; the rest count as unreadable
_LONGEST_TEXT = 400
_BATCH = 32_768
_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_PLAIN = (
    {0xFF10 + digit: str(digit) for digit in range(10)}
    | dict.fromkeys((0xA0, 0x2007, 0x2009, 0x202F, 0x3000), " ")
    | dict.fromkeys((0x200B, 0x200E, 0x200F, 0x202A, 0x202C, 0x2060, 0xFEFF), "")
    | {0xFF0E: "."}
)
_UNPLAIN = re.compile(f"[{''.join(map(chr, _PLAIN))}]")


def plain(text: str) -> str:
    """Text without invisible marks, odd spaces and full-width digits."""
    return text.translate(_PLAIN) if not text.isascii() and _UNPLAIN.search(text) else text


def shape_of(text: str) -> str:
    """The text with every digit as 9. Cells of one shape are read by one rule, all at once."""
    return text.encode().translate(_NINES).decode() if len(text) <= LONGEST_VALUE else "?…"


@dataclass(frozen=True)
class Grid:
    """Rows of cells. A flipped grid swaps rows and columns, so that dates across read like dates down."""

    name: str
    delimiter: str  # empty for a workbook or a single column
    data: bytearray
    bounds: Ints  # where each cell starts; cell 0 is the blank that pads short rows
    digits: Flags  # whether each cell has a digit
    firsts: Ints  # each row's first cell
    widths: Ints
    widest: int
    flipped: bool = False

    @property
    def height(self) -> int:
        return self.widest if self.flipped else len(self.widths)

    @property
    def width(self) -> int:
        return len(self.widths) if self.flipped else self.widest

    def flip(self) -> "Grid":
        return replace(self, flipped=not self.flipped)

    def cells(self, rows: Ints | int, columns: Ints | int) -> "Cells":
        """Rows and columns broadcast together; whatever lies outside the grid is blank."""
        down, across = (columns, rows) if self.flipped else (rows, columns)
        inside = (down >= 0) & (down < len(self.widths)) & (across >= 0)
        inside = inside & (across < self.widths.take(down, mode="clip"))
        return Cells(self, np.atleast_1d(np.where(inside, self.firsts.take(down, mode="clip") + across, 0)))

    def column(self, column: int) -> "Cells":
        return self.cells(np.arange(self.height, dtype=np.int32), column)

    def text(self, row: int, column: int) -> str:
        return self.cells(row, column).texts()[0]

    def place(self, row: int, column: int) -> str:
        """Where a cell is, as a message says it."""
        where = f"row {column + 1}, column {row + 1}" if self.flipped else f"row {row + 1}"
        return f"{where} of {quote(self.name)}" if self.name else where


@dataclass(frozen=True)
class Cells:
    """Some cells of a grid."""

    grid: Grid
    ids: Ints

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, which: Ints | Flags | slice) -> "Cells":
        return Cells(self.grid, self.ids[which])

    @property
    def filled(self) -> Flags:
        return np.asarray(self.grid.bounds[self.ids + 1] - self.grid.bounds[self.ids] > 1)

    @property
    def has_digit(self) -> Flags:
        return self.grid.digits[self.ids]

    def spread(self, most: int) -> "Cells":
        """At most `most` of the cells, from first to last."""
        return self if len(self) <= most else self[np.arange(most) * (len(self) - 1) // (most - 1)]

    def texts(self) -> list[str]:
        return [raw.decode(errors="ignore") for raw in self._raw(_LONGEST_TEXT)]

    def hashes(self) -> Ints:
        """A number for each cell, equal for equal texts."""
        hashes = np.empty(len(self), np.int64)
        for start in range(0, len(self), _BATCH):
            raws = self[start : start + _BATCH]._raw(_LONGEST_TEXT)
            hashes[start : start + _BATCH] = [hash(bytes(raw)) for raw in raws]
        return hashes

    def shapes(self) -> Iterator[tuple[str, Ints]]:
        """Each shape, with the positions of the cells that have it."""
        known = {b"?" * (LONGEST_VALUE + 1): 0}
        codes = np.empty(len(self), np.int16)
        for start in range(0, len(self), _BATCH):
            raws = self[start : start + _BATCH]._raw(LONGEST_VALUE + 1)
            shapes = END.encode().join(raws).translate(_NINES).split(END.encode())
            for shape in dict.fromkeys(shapes):
                if len(shape) <= LONGEST_VALUE and len(known) < _MOST_SHAPES:
                    known.setdefault(shape, len(known))
            codes[start : start + _BATCH] = [known.get(shape, 0) for shape in shapes]
        for shape, where in zip(known, members(codes, len(known)), strict=True):
            if len(where):
                yield shape.decode(), where

    def characters(self, offsets: Iterable[int]) -> NDArray[np.uint8]:
        """The bytes at these offsets of each cell, one row a cell."""
        data, starts = np.frombuffer(self.grid.data, np.uint8), self.grid.bounds[self.ids]
        return np.stack([data[starts + offset] for offset in offsets], axis=1)

    def integers(self, offsets: Iterable[int]) -> NDArray[np.int32]:
        """The number that the digits at these offsets spell in each cell."""
        total = np.zeros(len(self), np.int32)
        for digit in self.characters(offsets).T:
            total = total * 10 + (digit - ord("0"))
        return total

    def _raw(self, longest: int) -> list[bytearray]:
        data, starts = self.grid.data, self.grid.bounds[self.ids]
        ends = np.minimum(self.grid.bounds[self.ids + 1] - 1, starts + longest)
        return [data[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]


def digit_runs(shape: str) -> list[range]:
    """The byte offsets of each run of digits in a shape."""
    return [range(*match.span()) for match in re.finditer(b"9+", shape.encode())]


def number_groups(keys: Ints) -> Ints:
    """Number equal keys alike, from 0 in order of appearance."""
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return firsts.argsort().argsort().astype(np.int32)[inverse]


def members(codes: Ints, groups: int) -> list[Ints]:
    """The positions of each code from 0 to `groups` - 1."""
    order = np.argsort(codes, kind="stable").astype(np.int32)
    return list(np.split(order, np.cumsum(np.bincount(codes, minlength=groups))[:-1]))


def pack(rows: Iterable[list[str]], name: str, delimiter: str, budget: Budget) -> Grid:
    """Build a grid, and stop at the first batch of rows that passes a limit."""
    data, bounds, digits, widths = bytearray(END.encode()), array("i", [0, 1]), bytearray(1), array("i")
    budget.spend("tables")
    for cells, counts in _batches(rows):
        budget.spend("rows", len(counts))
        budget.spend("cells", len(cells))
        widths.extend(counts)
        if not cells:
            continue
        raw = (END.join(map(str.strip, cells)) + END).encode(errors="replace")
        budget.spend("text_bytes", len(raw))
        codes = np.frombuffer(raw, np.uint8)
        ends = np.flatnonzero(codes == ord(END)) + 1
        is_digit = (codes >= ord("0")) & (codes <= ord("9"))
        digits += np.logical_or.reduceat(is_digit, np.r_[0, ends[:-1]]).tobytes()
        bounds.frombytes((ends + len(data)).astype(np.int32).tobytes())
        data += raw
    sizes = np.array(widths, np.int32)
    firsts = np.cumsum(sizes, dtype=np.int32) - sizes + 1
    starts, flags = np.frombuffer(bounds, np.int32), np.frombuffer(digits, np.bool_)
    return Grid(name, delimiter, data, starts, flags, firsts, sizes, int(sizes.max(initial=0)))


def _batches(rows: Iterable[list[str]]) -> Iterator[tuple[list[str], list[int]]]:
    cells: list[str] = []
    counts: list[int] = []
    for row in rows:
        cells += row
        counts.append(len(row))
        # Few rows a batch, because one row may be very long.
        if len(counts) >= 2048 or len(cells) >= _BATCH:
            yield cells, counts
            cells, counts = [], []
    yield cells, counts
