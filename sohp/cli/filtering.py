"""`sohp filter`: the CSV of /data.csv on standard output, and notices on standard error."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from sohp import exports
from sohp.analysis.settings import PARAMETERS, Settings
from sohp.analysis.view import analyse
from sohp.data import upload
from sohp.data.dataset import Dataset
from sohp.data.files import FILE_LIMITS, read_bytes
from sohp.errors import InputError, Remedy

_SOURCE_FLAGS = {"ticker": "yahoo", "fred": "fred", "sample": "sample", "simulated": "simulated"}


def run(options: Namespace) -> None:
    given = {name: value for name, value in vars(options).items() if value is not None}
    params = {name: str(value) for name, value in given.items() if name in PARAMETERS}
    params["source"], params["id"] = next(
        ((source, given[flag]) for flag, source in _SOURCE_FLAGS.items() if flag in given), ("upload", "")
    )
    reading = {name: given[name] for name in ("column", "dates", "decimal") if name in given}
    if reading and options.file is None:
        raise InputError(f"--{next(iter(reading))} applies to a FILE only.")
    try:
        settings = Settings.from_query(params)
        dataset = None if options.file is None else read_file(options.file, **reading)
        if dataset:
            print(f"sohp: {upload.describe(dataset)}.", file=sys.stderr)
        analysis = analyse(settings, dataset)
    except InputError as error:
        raise InputError(_with_flags(str(error), error.remedies)) from None

    for notice in analysis.notices:
        print(f"sohp: {_with_flags(notice.text, notice.remedies)}", file=sys.stderr)
    labels = "".join(f"; {run.label}" for run in analysis.runs.values() if run.n)
    print(f"sohp: {analysis.title}; lambda = {analysis.lamb:.10g}{labels}.", file=sys.stderr)

    output = options.output
    if output is None or str(output) == "-":
        sys.stdout.buffer.writelines(exports.csv_chunks(analysis))
        sys.stdout.flush()
        return
    if options.file not in (None, "-") and output.exists() and output.samefile(options.file):
        raise InputError(f"{output} is the input file; name another output, so that the data are not lost.")
    excel = output.suffix.lower() == ".xlsx"
    _write(output, [exports.workbook(analysis)] if excel else exports.csv_chunks(analysis))


def read_file(name: str, **options: Any) -> Dataset:
    try:
        if name == "-":
            content = sys.stdin.buffer.read(FILE_LIMITS.file_bytes + 1)
        else:
            with Path(name).open("rb") as file:
                content = file.read(FILE_LIMITS.file_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}.") from None
    filename = "standard input" if name == "-" else Path(name).name
    return upload.from_reading(read_bytes(content, filename, limits=FILE_LIMITS, **options), filename)


def _write(path: Path, chunks: Iterable[bytes]) -> None:
    try:
        with path.open("wb") as file:
            file.writelines(chunks)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _with_flags(sentence: str, remedies: Iterable[Remedy]) -> str:
    """The page's buttons, as the flags that do the same."""
    ways = []
    for remedy in remedies:
        flags = [f"--{name} {value}" for name, value in remedy.options.items() if value and name != "source"]
        if flags:
            ways.append(" ".join(flags).replace("--log 0", "--no-log").replace("--id", "--ticker"))
    return f"{sentence.rstrip('.')} (try {' or '.join(ways)})." if ways else sentence
