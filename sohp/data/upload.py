"""A user's own series: from the file reader, or packed in a link. The server keeps neither."""

from collections.abc import Iterable

import pandas as pd

from sohp.data.dataset import Dataset, Notice, Order
from sohp.data.files import Reading
from sohp.data.packing import pack, unpack
from sohp.data.samples import OPEN_SAMPLE
from sohp.errors import InputError, quoted

_LONGEST_NAME = 200
_LONGEST_NOTES = 2_000


def from_reading(reading: Reading, filename: str) -> Dataset:
    return _dataset(reading.series, reading.column, filename, reading.notices)


def to_link(reading: Reading, filename: str) -> str:
    labels = {
        "name": reading.column[:_LONGEST_NAME],
        "file": filename[:_LONGEST_NAME],
        "notes": "\n".join(reading.notices)[:_LONGEST_NOTES],
    }
    return pack(reading.series, labels)


def load(order: Order) -> Dataset:
    if not order.data:
        raise InputError(
            "This link is truncated: an uploaded series travels after the “#”, and that part is missing. "
            "Ask for the whole link, or for the file.",
            OPEN_SAMPLE,
        )
    series, labels = unpack(order.data)
    notes = labels.get("notes", "")[:_LONGEST_NOTES].splitlines()
    return _dataset(series, labels.get("name", ""), labels.get("file", ""), notes)


def describe(dataset: Dataset) -> str:
    """What was read from a file: column, count, range and frequency."""
    observed, spacing = dataset.observed, dataset.spacing
    read = f"Read {quoted(dataset.name, 60)}: {len(observed):,} values"
    if spacing is None:
        return f"{read}, with no dates"
    frequency = spacing.frequency or ("evenly spaced" if spacing.even else "unevenly spaced")
    return f"{read}, {' to '.join(dataset.span)}, {frequency}"


def _dataset(series: pd.Series, name: str, filename: str, notes: Iterable[str]) -> Dataset:
    return Dataset(
        series,
        name=name[:_LONGEST_NAME] or "Uploaded series",
        origin=f"Uploaded file {filename[:_LONGEST_NAME]}" if filename else "Pasted text",
        notices=tuple(Notice(note) for note in notes if note),
    )
