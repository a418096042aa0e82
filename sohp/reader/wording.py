"""Users' text and dates as they appear in messages and labels."""

import calendar

import numpy as np

from sohp.errors import quoted

JOIN = " · "  # between the parts of a label


def shorten(text: str, length: int) -> str:
    text = " ".join(text[: 4 * length].split())
    return text if len(text) <= length else text[: length - 1] + "…"


def quote(text: str) -> str:
    return quoted(shorten(text, 60), 60)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def spell_day(when: np.datetime64) -> str:
    """A date that no one can read in two ways: 1 February 2001."""
    year, month, day = map(int, str(when.astype("datetime64[D]")).split("-"))
    return f"{day} {calendar.month_name[month]} {year}"
