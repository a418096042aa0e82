"""A script: a workbook on standard input, its cells on standard output.

Each sheet is a line with its name, then blocks of rows, each after a line with its size, then a size of 0.
The script imports nothing of the project, to start quickly.
"""

import contextlib
import datetime
import io
import re
import sys
from collections.abc import Iterable, Sequence

COUNTED = ("rows", "cells", "text_bytes", "tables", "sheet_rows")
BLOCK = 2**16  # characters; a block ends with the row that passes this
_CONTROL = re.compile("[\x00-\x1f]")


def spell(value: object) -> str:
    if isinstance(value, float):
        text = repr(value)
        # A fourth decimal keeps a true number from being taken for one with a thousands mark.
        return text + "0" if text[-4:-3] == "." else text.removesuffix(".0")
    if isinstance(value, str):
        return value[:400] if value.isprintable() else _CONTROL.sub(" ", value[:400])
    if isinstance(value, datetime.datetime):
        # Dates made by formulas can fall a hair short of midnight.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(timespec="seconds")
    return str(value)


def is_too_long(rows: Iterable[Sequence[object]], height: int, most: int) -> bool:
    """Whether more than `most` rows hold a number. Counting them is far quicker than spelling them."""
    numbered = 0
    for seen, row in enumerate(rows):
        if numbered + height - seen <= most or numbered > most:
            break
        numbered += float in map(type, row)
    return numbered > most


def main(memory: int, *bounds: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    left = dict(zip(COUNTED, bounds, strict=True))

    def spend(name: str, amount: int) -> None:
        left[name] -= amount
        if left[name] < 0:
            sys.exit(name)

    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    spend("tables", len(sheets))

    def write(lines: list[str]) -> None:
        block = "".join(lines).encode(errors="replace")
        spend("text_bytes", len(block))
        sys.stdout.buffer.write(b"%d\n%b" % (len(block), block))

    for about in sorted(sheets, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible):
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is not None:
            spend("rows", sheet.end[0] + 1)
            spend("cells", sheet.height * sheet.width)
            if is_too_long(sheet.iter_rows(), sheet.end[0] + 1, left["sheet_rows"]):
                sys.exit("sheet_rows")
            sys.stdout.buffer.write(spell(about.name[:80]).encode(errors="replace") + b"\n")
            lines, size = list[str](), 0
            for row in sheet.iter_rows():
                if size > BLOCK:
                    write(lines)
                    lines, size = [], 0
                lines.append("\x1f".join(map(spell, row)) + "\n")
                size += len(lines[-1])
            write(lines)
            write([])
        del sheet


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
