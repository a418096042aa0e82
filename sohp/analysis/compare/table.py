"""The facts and the cycles of a comparison as CSV."""

import math

import numpy as np
import pandas as pd

from sohp.analysis.compare.comparison import Comparison
from sohp.formats import csv_text

_ABOUT = ("scale", "frequency", "first", "last", "observations", "filter", "lambda", "n", "problem")


def facts_csv(comparison: Comparison) -> bytes:
    """A row for each entry. One that failed has only its name and its `problem`."""
    facts, main = comparison.facts, comparison.main.series
    first, last = (main.period(int(position)) for position in comparison.rows[0][[0, -1]])
    counts = np.isfinite(comparison.counted).sum(axis=0)
    rows: dict[int, list[object]] = {}
    for one, (sd, *others), count in zip(comparison.members, facts.to_numpy().tolist(), counts, strict=True):
        scale = 100 if one.series.log and comparison.settings.units == "percent" else 1
        numbers = [number if math.isfinite(number) else "" for number in (scale * sd, *others)]
        dates = ["log" if one.series.log else "level", comparison.frequency, first, last, count]
        run = [one.run.filter.label, one.run.arguments.get("lamb"), one.run.n]
        rows[one.place] = [csv_text(one.name), *numbers, *dates, *run, ""]
    blanks = [""] * (len(facts.columns) + len(_ABOUT) - 1)
    for place, error in comparison.failures.items():
        rows[place] = [csv_text(comparison.entries[place].name), *blanks, csv_text(str(error))]
    lines: list[list[object]] = [
        ["series", *facts.columns, *_ABOUT],
        *(rows[place] for place in sorted(rows)),
    ]
    return "".join(
        ",".join("" if cell is None else str(cell) for cell in line) + "\n" for line in lines
    ).encode()


def cycles_csv(comparison: Comparison) -> bytes:
    """A column for each series that did not fail, on the shared dates."""
    on_screen = comparison.settings.units == "percent"
    table = pd.DataFrame(np.column_stack(comparison.gaps) if on_screen else comparison.cycles)
    head = ",".join(["date", *(csv_text(one.name) for one in comparison.members)])
    rows = table.set_axis(comparison.dates.astype(str)).to_csv(header=False, lineterminator="\n")
    return f"{head}\n{rows}".encode()
