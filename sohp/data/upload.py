"""A user's own series: from the file reader, or packed in a link. The server keeps neither."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

import pandas as pd

from sohp.data.dataset import Dataset, Notice, Order
from sohp.data.files import Reading
from sohp.data.packing import pack, unpack_columns
from sohp.data.samples import OPEN_SAMPLE
from sohp.errors import InputError, SettingError, quoted

T = TypeVar("T")

_LONGEST_NAME = 200
_LONGEST_NOTES = 2_000


def from_reading(reading: Reading, filename: str) -> Dataset:
    return _dataset(reading.series, reading.column, filename, reading.notices)


def to_link(reading: Reading, filename: str) -> str:
    """The reader's notices are left out: they are for the uploader, and may quote the rest of the file."""
    return pack(reading.series, {"name": reading.column[:_LONGEST_NAME], "file": filename[:_LONGEST_NAME]})


def load(order: Order) -> Dataset:
    """The column that the id numbers, or the first."""
    datasets = columns(order.data)
    # Links to one series have always ignored an id, and some carry a stray one.
    return pick(datasets, order.id) if order.id and len(datasets) > 1 else datasets[0]


def columns(data: str) -> list[Dataset]:
    """Every series of a packed upload."""
    if not data:
        raise InputError(
            "This link is truncated: an uploaded series travels after the “#”, and that part is missing. "
            "Ask for the whole link, or for the file.",
            OPEN_SAMPLE,
        )
    return [_from_column(*column) for column in unpack_columns(data)]


def pick(items: Sequence[T], number: str) -> T:
    if number not in map(str, range(1, len(items) + 1)):
        raise SettingError("id", f"The upload has no column {quoted(number)}; it holds {len(items)}.")
    return items[int(number) - 1]


def describe(dataset: Dataset) -> str:
    """What was read from a file: column, count, range and frequency."""
    observed, spacing = dataset.observed, dataset.spacing
    read = f"Read {quoted(dataset.name, 60)}: {len(observed):,} values"
    if spacing is None:
        return f"{read}, with no dates"
    frequency = spacing.frequency or ("evenly spaced" if spacing.even else "unevenly spaced")
    return f"{read}, {' to '.join(dataset.span)}, {frequency}"


def _from_column(series: pd.Series, labels: Mapping[str, str]) -> Dataset:
    notes = labels.get("notes", "")[:_LONGEST_NOTES].splitlines()  # which only old links hold
    return _dataset(series, labels.get("name", ""), labels.get("file", ""), notes)


def _dataset(series: pd.Series, name: str, filename: str, notes: Iterable[str]) -> Dataset:
    return Dataset(
        series,
        name=name[:_LONGEST_NAME] or "Uploaded series",
        origin=f"Uploaded file {filename[:_LONGEST_NAME]}" if filename else "Pasted text",
        notices=tuple(Notice(note) for note in notes if note),
    )
