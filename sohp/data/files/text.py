"""Delimited text to cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from sohp.data.files.date_forms import date_form
from sohp.data.files.encoding import LEGACY, Opener, find_encoding
from sohp.data.files.grid import Grid, pack, plain, shape_of
from sohp.data.files.limits import Budget
from sohp.data.files.numbers import Decimal, is_missing, is_number
from sohp.errors import AmbiguousError, InputError, Remedy

SPACE, WIDE_SPACE = " ", "  "
_DELIMITERS = ("\t", ";", "|", ",", WIDE_SPACE, SPACE)  # a tie goes to the earlier one
_CHUNK = 2**17
_CONTROL = re.compile("[\x00\x1a\x1f]")
_LAST_LINE = "\x00end"
_GAP = re.compile(r"\s{2,}|\t")
_NAME, _TIME = r"[^\W\d]{3,10}\.?", r"(?: \d\d?:\d\d(?::\d\d)?(?:[.+-][\d:+-]{1,15})?(?: ?[AP]M)?)?"
_WORD = re.compile(
    rf'"([^"]{{0,400}})"|((?:^{_NAME} (?:\d\d?,? )?\d{{4}}|^\d\d?\.? {_NAME} \d{{2,4}}|^Q\d \d{{4}})(?!\S)'
    rf"{_TIME}|(?i:adj close)|\S+{_TIME})"
)


def read_text(opener: Opener, name: str, decimal: Decimal | None, budget: Budget, notices: list[str]) -> Grid:
    encoding = find_encoding(opener)
    if encoding in LEGACY:
        notices.append(
            f"The text is not Unicode and was read as {LEGACY[encoding]}; check any accented names."
        )
    with io.TextIOWrapper(opener(), encoding, errors="replace", newline="") as stream:
        feed = _Feed(stream, budget)
        lines = iter(feed)
        sample = []
        for line in lines:
            sample.append(line)
            if len(sample) == 300 or feed.chunks > 2:
                break
        delimiter = _find_delimiter([line[:2000] for line in sample if line.strip()], decimal, notices)
        rows = feed.watch(split(chain(sample, lines, [_LAST_LINE]), delimiter))
        return pack(rows, name, SPACE if delimiter == WIDE_SPACE else delimiter, budget)


class _Feed:
    """The lines of a stream. It stops a row that never ends before the row fills the memory."""

    def __init__(self, stream: io.TextIOBase, budget: Budget) -> None:
        self.stream, self.budget = stream, budget
        self.chunks = self.open_chunks = 0

    def __iter__(self) -> Iterator[str]:
        rest = ""
        while chunk := self.stream.read(_CHUNK):
            self.budget.check("row_bytes", self.open_chunks * _CHUNK)
            self.chunks += 1
            self.open_chunks += 1
            text = rest + _CONTROL.sub("", plain(chunk))
            # A line end may be cut in two by the chunk's end.
            held = "\r" * min(2, len(text) - len(text.rstrip("\r")))
            text = text.removesuffix(held).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            cut = text.rfind("\n") + 1
            rest = text[cut:] + held
            yield from io.StringIO(text[:cut])
        if rest:
            yield rest.rstrip("\r") + "\n"

    def watch(self, rows: Iterator[list[str]]) -> Iterator[list[str]]:
        number = 0
        try:
            for number, row in enumerate(rows, 1):
                self.open_chunks = 0
                if row and row[-1].endswith(_LAST_LINE):
                    if row != [_LAST_LINE]:
                        raise InputError(f"A quotation mark in row {number} is never closed.")
                    return
                yield row
        except csv.Error:
            raise InputError(
                f"Row {number + 1} has a cell that is too long, or a quotation mark that is never closed."
            ) from None


def split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == WIDE_SPACE:
        return (_GAP.split(line.strip()) for line in lines)
    if delimiter == SPACE:
        return ([quoted or bare for quoted, bare in _WORD.findall(line.strip())] for line in lines)
    return csv.reader(lines, delimiter=delimiter or "\x1f", skipinitialspace=True)


def _find_delimiter(lines: list[str], decimal: Decimal | None, notices: list[str]) -> str:
    if lines and (declared := re.fullmatch(r'"?sep=([,;|\t])"?\s*', lines[0], re.IGNORECASE)):
        return declared[1]
    if _is_one_column(lines, decimal, notices):
        return ""
    scores = {delimiter: _score(lines, delimiter) for delimiter in _DELIMITERS}
    best = max(scores.values())
    if best == 0:
        return ""
    # Spaces also split titles and flags into likely cells, so they must win clearly.
    return next(delimiter for delimiter, score in scores.items() if score >= 0.9 * best)


def _score(lines: list[str], delimiter: str) -> float:
    """How well a delimiter cuts the lines into dates and numbers."""
    score = 0.0
    for line in lines[:20] + lines[20::4]:
        row = next(split([line], delimiter), [])
        shapes = [shape_of(cell.strip()) for cell in islice(row, 50) if cell.strip()]
        if len(row) < 2 or not shapes:
            continue
        # "2020 1" is more likely a year and the start of a value with a decimal comma.
        dates = [date_form(shape) is not None and not re.fullmatch("9+ 9+", shape) for shape in shapes]
        values = [is_number(shape) or is_missing(shape) for shape in shapes]
        known = sum(date or value for date, value in zip(dates, values, strict=True)) / len(shapes)
        other = delimiter.isspace() and delimiter != "\t" and re.search(r"[;\t|]|\S,\S*,", line)
        score += (known + any(dates) * (known > 0.3 or not delimiter.isspace())) * (0.5 if other else 1)
    return score


def _is_one_column(lines: list[str], decimal: Decimal | None, notices: list[str]) -> bool:
    """Whether lines such as 1,5 or 1 234 are single numbers, and not two cells each."""
    cells = [line.strip().strip('"') for line in lines]
    numbers = [cell for cell in cells if is_number(shape_of(cell))]
    others = [cell for cell in cells if not is_number(shape_of(cell)) and not is_missing(cell)]
    if len(numbers) <= len(others) or any("\t" in line.strip("\n") for line in lines):
        return False
    cut = [cell for cell in numbers if re.search(r"\d[, ]\d", cell)]
    if not cut:
        return True
    head = cells[: cells.index(numbers[0])]
    if any(line.startswith('"') for line in lines[len(head) :]):
        return True
    if head and "," in cut[0]:
        return "," not in head[-1].replace(", ", " ") or not _all_cut(cut, numbers)
    leads = [re.split("[, ]", cell)[0] for cell in numbers]
    if not _all_cut(cut, numbers) or not all(lead.isdecimal() for lead in leads):
        return True
    steps = [int(after) - int(before) for before, after in pairwise(leads)]
    rising = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    if rising and (len(leads[0]) in (6, 8, 10, 13) or _mostly_years(leads, steps)):
        return False
    if set(steps) == {1} and leads[0] in ("0", "1"):
        if "," not in cut[0] or "." in "".join(cut) or decimal == "point":
            return False
        if decimal is None:
            raise AmbiguousError(
                f"The line “{cut[0]}” may be a number with a decimal comma, or a row number and a value.",
                Remedy(f"Decimal comma: {cut[0].replace(',', '.')}", {"decimal": "comma"}),
                Remedy(f"Two columns: {cut[0].replace(',', ' and ')}", {"decimal": "point"}),
            )
    notices.append(f"Each line, such as “{cut[0]}”, was read as one number.")
    return True


def _all_cut(cut: list[str], numbers: list[str]) -> bool:
    return len(cut) >= 0.9 * len(numbers)


def _mostly_years(leads: list[str], steps: list[int]) -> bool:
    in_range = all(1000 <= int(lead) <= 2200 for lead in leads)
    return in_range and 2 * sum(abs(step) in (1, 5, 10) for step in steps) >= len(steps)
