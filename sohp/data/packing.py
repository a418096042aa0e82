"""A series as one URL-safe word, for a link's fragment and for the shared cache.

Version 1 is "v1." and the unpadded URL-safe Base64 of a zlib stream of three JSON lines: an object of
text labels; the days from each date to the next, starting from 1970-01-01 (null for an undated series);
and the values, with null for a missing one. Links are kept for years, so this must always stay readable.
"""

import base64
import re
import zlib
from collections.abc import Mapping

import numpy as np
import orjson
import pandas as pd

from sohp.errors import InputError, LimitError
from sohp.frequency import to_days

MAX_VALUES = 250_000
MAX_UNPACKED = 8_000_000
MAX_LABELS = 20_000

_FIRST_DAY, _LAST_DAY = np.array(["0001-01-01", "9999-12-31"], "datetime64[D]").astype(np.int64)
_NUMBERS = re.compile(rb"\[[-+.,0-9enul]*\]")
_TRUNCATED = (
    "This link is truncated: the end of the series packed in it is missing. "
    "Ask for the whole link, or for the file."
)
_DAMAGED = "The series packed in this link is damaged. Ask for the link again, or for the file."
_TOO_LARGE = f"The series packed in this link is past the limit of {MAX_VALUES:,} observations."


def pack(series: pd.Series, labels: Mapping[str, str]) -> str:
    dated = isinstance(series.index, pd.DatetimeIndex)
    steps = np.diff(to_days(series.index).astype(np.int64), prepend=0) if dated else None
    parts = (dict(labels), steps, np.ascontiguousarray(series, dtype=np.float64))
    lines = b"\n".join(orjson.dumps(part, option=orjson.OPT_SERIALIZE_NUMPY) for part in parts)
    return "v1." + base64.urlsafe_b64encode(zlib.compress(lines)).decode().rstrip("=")


def unpack(word: str) -> tuple[pd.Series, dict[str, str]]:
    version, dot, body = word.partition(".")
    if not dot and "v1".startswith(version):
        raise InputError(_TRUNCATED)
    if version != "v1":
        newer = re.fullmatch(r"v\d{1,3}", version)
        raise InputError("This link needs a newer release of SOHP." if newer else _DAMAGED)
    try:
        return _parse(_inflate(body))
    except InputError:
        raise
    except (ValueError, TypeError, zlib.error) as error:
        raise InputError(_DAMAGED) from error


def _inflate(body: str) -> bytes:
    if len(body) % 4 == 1:  # a cut link can end in a character that holds no whole byte
        body = body[:-1]
    stream = zlib.decompressobj()
    packed = base64.b64decode(body + "=" * (-len(body) % 4), altchars=b"-_", validate=True)
    lines = stream.decompress(packed, MAX_UNPACKED)
    if len(lines) == MAX_UNPACKED:
        raise LimitError(_TOO_LARGE)
    if not stream.eof:
        raise InputError(_TRUNCATED)
    return lines


def _parse(lines: bytes) -> tuple[pd.Series, dict[str, str]]:
    head, steps, numbers = lines.split(b"\n", 2)
    labels = orjson.loads(head) if len(head) <= MAX_LABELS else None
    if not isinstance(labels, dict) or not all(isinstance(text, str) for text in labels.values()):
        raise ValueError("labels")
    values = _numbers(numbers)
    if steps == b"null":
        return pd.Series(values, pd.RangeIndex(1, len(values) + 1)), labels
    days = np.cumsum(np.clip(_numbers(steps), -1e7, 1e7))
    if not np.all((days >= _FIRST_DAY) & (days <= _LAST_DAY)) or np.any(np.diff(days) < 1):
        raise ValueError("dates")
    return pd.Series(values, pd.DatetimeIndex(days.astype(np.int64).astype("datetime64[D]"))), labels


def _numbers(line: bytes) -> np.ndarray:
    # Checked before parsing, since nested or countless items would take far more memory than their text.
    if line.count(b",") >= MAX_VALUES:
        raise LimitError(_TOO_LARGE)
    if not _NUMBERS.fullmatch(line):
        raise ValueError("numbers")
    return np.array(orjson.loads(line), dtype=np.float64)
