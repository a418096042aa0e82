"""Numbers as people read them."""

import math
from collections.abc import Sequence

DASH = "–"

_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


def number(value: float | None, digits: int = 3, signed: bool = False) -> str:
    """With `digits` significant digits, and an exponent only when very large or small."""
    if value is None or not math.isfinite(value):
        return DASH
    size, sign = abs(value), "+" if signed and value else ""
    if 1e7 <= size < 1e15:
        scale, word = next(pair for pair in _LARGE if size >= pair[0])
        return f"{number(value / scale, digits, signed)} {word}"
    if size and not 1e-6 <= size < 1e7:
        mantissa, exponent = f"{value:{sign}.{digits - 1}e}".split("e")
        text = f"{mantissa}e{int(exponent)}"
    else:
        decimals = max(digits - 1 - math.floor(math.log10(size)), 0) if size else 0
        text = f"{value:{sign},.{decimals}f}"
    return text.replace("-", "−")


def percent(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    if value is None or not math.isfinite(value):
        return DASH
    return f"{round(value, decimals) + 0.0:{'+' if signed else ''},.{decimals}f}%".replace("-", "−")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{number(seconds / size, 2)} {unit}"
    return f"{number(seconds * 1e6, 2)} µs"


def smoothing(lamb: float) -> str:
    """λ in a form that the settings read back."""
    if 1e6 <= lamb < 1e12:
        return f"{lamb:,.0f}"
    return f"{lamb:,.10g}" if lamb < 1e6 else f"{lamb:.6g}".replace("e+0", "e").replace("e+", "e")


def listed(names: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c", or past `most` names, "a, b and 7 more"."""
    if most is not None and len(names) > most:
        names = [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def csv_text(text: str) -> str:
    """A user's text as one CSV cell, which no spreadsheet takes for a formula."""
    line = "".join(char if char.isprintable() else " " for char in text).strip()
    line = f"'{line}" if line.startswith(("=", "+", "-", "@")) else line
    return '"' + line.replace('"', '""') + '"' if set(line) & set(',;"') else line
