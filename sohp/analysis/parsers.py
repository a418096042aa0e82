"""Text to setting values. Each parser raises a ValueError whose text says what is needed."""

import re
from collections.abc import Callable, Collection

import numpy as np

MAX_LAMBDA = 1e18
MIN_LAMBDA = 1e-9


def choice(options: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in options:
            raise ValueError(f"one of {', '.join(options)}")
        return text.lower()

    return parse


def choices(options: Collection[str]) -> Callable[[str], tuple[str, ...]]:
    def parse(text: str) -> tuple[str, ...]:
        chosen = set(re.findall(r"[^,\s]+", text.lower())) - {"none"}
        if not chosen <= set(options):
            raise ValueError(f"a list from {', '.join(options)}")
        return tuple(option for option in options if option in chosen)

    return parse


def whole(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,10}", text) or not low <= int(text) <= high:
            raise ValueError(f"a whole number from {low} to {high:,}")
        return int(text)

    return parse


def flag(text: str) -> bool:
    if text.lower() not in ("0", "1", "false", "true"):
        raise ValueError("0 or 1")
    return text.lower() in ("1", "true")


def name(text: str) -> str:
    if len(text) > 64:
        raise ValueError("at most 64 characters")
    return text


def smoothing(text: str) -> float:
    # The "+" of an unescaped 1e+11 arrives as a space. Commas may group thousands; 6,25 is refused.
    plain = re.sub(r"(?<=[eE]) ", "+", text)
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", plain):
        plain = re.sub("[, ]", "", plain)
    try:
        value = abs(float(plain)) if not plain.startswith("-") else -1.0
    except ValueError:
        value = -1.0
    if value != 0 and not MIN_LAMBDA <= value <= MAX_LAMBDA:
        raise ValueError("0, or a number from 1e-9 to 1e18, such as 6.25, 1600 or 1e11")
    return value


def date(text: str) -> str:
    """An ISO year, month or day."""
    parts = re.fullmatch(r"([0-9]{4})(?:[-/]([0-9]{1,2})(?:[-/]([0-9]{1,2}))?)?", text)
    iso = "-".join(part.zfill(2) for part in parts.groups() if part) if parts else "?"
    try:
        np.datetime64(iso)
    except ValueError:
        raise ValueError("a year, month or day, such as 2008, 2008-09 or 2008-09-15") from None
    return iso


def position(text: str) -> str:
    """A date, or the number of an observation in an undated series."""
    return text if re.fullmatch(r"[0-9]{1,6}", text) else date(text)


def window(text: str) -> tuple[str, str]:
    try:
        first, last = map(position, text.split(","))
    except ValueError:
        raise ValueError("two dates with a comma between them, such as 2005,2012-06") from None
    return first, last
