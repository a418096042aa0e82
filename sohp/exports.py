"""A view's numbers as CSV and as a workbook, and the Python lines that reproduce them."""

import io
import re
from collections.abc import Iterator

import numpy as np
import orjson

from sohp.analysis.view import Analysis
from sohp.errors import LimitError

MAX_CELLS = 300_000  # a workbook takes several seconds to write beyond this

_ROWS_AT_ONCE = 10_000
_FIRST_SPREADSHEET_DAY = np.datetime64("1900-03-01")
_SERIES_SETTINGS = ("source", "id", "seed", "freq", "agg", "start", "end")


def csv_chunks(analysis: Analysis) -> Iterator[bytes]:
    """Every number in the shortest form that reads back exactly. No cell holds a user's text."""
    table = analysis.table()
    yield ",".join(["date", *table.columns]).encode() + b"\n"
    for first in range(0, len(table), _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        # orjson prints floats ten times as fast as the csv module.
        numbers = orjson.dumps(np.ascontiguousarray(table.iloc[part]), option=orjson.OPT_SERIALIZE_NUMPY)
        rows = numbers[2:-2].replace(b"null", b"").split(b"],[")
        dates = analysis.series.dates[part].astype("S").tolist()
        yield b"".join(b"%s,%s\n" % pair for pair in zip(dates, rows, strict=True))


def workbook(analysis: Analysis) -> bytes:
    import xlsxwriter

    table = analysis.table()
    if table.size > MAX_CELLS:
        raise LimitError(f"The Excel download is limited to {MAX_CELLS:,} numbers; take the CSV instead.")
    output = io.BytesIO()
    # A name that starts with "=" must stay text.
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, options) as book:
        bold, day = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
        sheet = book.add_worksheet("Data")
        sheet.set_column(0, len(table.columns), 15)
        sheet.freeze_panes(1, 1)
        sheet.write_row(0, 0, ["date", *table.columns], bold)
        for row, (date, numbers) in enumerate(zip(analysis.series.dates, table.to_numpy(), strict=True), 1):
            if not analysis.series.dated:
                sheet.write_number(row, 0, int(date))
            elif date < _FIRST_SPREADSHEET_DAY:
                sheet.write_string(row, 0, str(date))
            else:
                sheet.write_datetime(row, 0, date.item(), day)
            for column in np.flatnonzero(np.isfinite(numbers)).tolist():
                sheet.write_number(row, column + 1, numbers[column])

        sheet = book.add_worksheet("Settings")
        sheet.set_column(0, 0, 16)
        sheet.set_column(1, 1, 90, book.add_format({"num_format": "@"}))
        for row, (name, value) in enumerate(_described(analysis)):
            sheet.write_string(row, 0, name, bold)
            sheet.write_string(row, 1, value)
    return output.getvalue()


def _described(analysis: Analysis) -> Iterator[tuple[str, str]]:
    series, settings = analysis.series, analysis.settings
    yield "Series", analysis.dataset.name
    yield "Source", analysis.credit
    yield "Unit", analysis.dataset.unit or "not given"
    yield "Frequency", series.frequency or "not named"
    yield "Dates", f"{series.label(0)} to {series.label(-1)}"
    yield "y", "the natural log of value" if series.log else "value"
    yield "Smoothing (λ)", f"{analysis.lamb:.15g}"
    yield "Filters", ", ".join(run.label for run in analysis.runs.values())
    yield "SOHP penalty", settings.penalty
    yield "bHP rule", settings.stop.upper()
    yield "Link parameters", settings.to_query()
    for notice in analysis.notices:
        yield "Note", notice.text


def python_script(analysis: Analysis, data: str = "") -> str:
    """`data` is the upload as packed in a link, if the series is one."""
    settings = analysis.settings
    given = [name for name in _SERIES_SETTINGS if name in settings.to_params()]
    loading = {**{name: getattr(settings, name) for name in given}, "log": analysis.series.log}
    if analysis.series.frequency:
        loading["freq"] = analysis.series.frequency
    if analysis.dataset.fetched is not None:
        loading["end"] = analysis.series.through  # so that newer data do not change the result

    imports: dict[str, list[str]] = {"sohp": [], "sohp.analysis": ["load_series"]}
    calls = []
    for key, run in analysis.runs.items():
        function = run.filter.function.__name__
        imports["sohp.analysis" if run.filter.rival else "sohp"].append(function)
        calls.append(f"{key} = {function}(y, {_keywords(dict(run.arguments))})")
    columns = "".join(f", {key}_trend={key}.trend, {key}_cycle={key}.cycle" for key in analysis.runs)
    upload = settings.source == "upload"
    lines = [
        *(f"from {module} import {', '.join(sorted(names))}" for module, names in imports.items() if names),
        "",
        *([f"packed = {data!r}  # the uploaded series"] if upload else []),
        f"y = load_series({_keywords(loading)}{', data=packed' if upload else ''})",
        *calls,
        "",
        f"table = y.to_frame('y').assign({columns.removeprefix(', ')})",
        "print(table)",
    ]
    return "\n".join(lines) + "\n"


def _keywords(arguments: dict[str, object]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def file_stem(analysis: Analysis) -> str:
    """A name that is safe in a header and on any disk."""
    return "-".join(["sohp", *re.findall(r"[a-z0-9]+", analysis.dataset.name.lower().replace("&", ""))])[:60]
