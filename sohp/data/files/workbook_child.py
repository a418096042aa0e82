"""A script: a workbook on standard input, its sheets as CSV on standard output.

Each sheet opens with a row of its name and height. It imports nothing of the project, to start quickly.
"""

import contextlib
import csv
import datetime
import io
import re
import sys
from itertools import chain, islice, repeat

COUNTED = ("rows", "cells", "text_bytes", "tables")
_CONTROL = re.compile("[\x00-\x1f]")


def spell(value: object) -> str:
    if isinstance(value, float):
        text = repr(value)
        # A fourth decimal keeps a true number from being taken for one with a thousands mark.
        return text + "0" if text[-4:-3] == "." else text.removesuffix(".0")
    if isinstance(value, str):
        return _CONTROL.sub(" ", value[:400])
    if isinstance(value, datetime.datetime):
        # Dates made by formulas can fall a hair short of midnight.
        return (value + datetime.timedelta(seconds=0.5)).isoformat(timespec="seconds")
    return str(value)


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
    with io.TextIOWrapper(sys.stdout.buffer, "utf-8", errors="replace", newline="") as output:
        writer = csv.writer(output)
        for about in sorted(sheets, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end is not None:
                height = sheet.end[0] + 1
                spend("rows", height)
                spend("cells", sheet.height * sheet.width)
                writer.writerow([spell(about.name), height])
                for row in islice(chain(sheet.iter_rows(), repeat(())), height):
                    spend("text_bytes", writer.writerow(map(spell, row)))
            del sheet


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
