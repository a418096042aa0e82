"""Recognise the vintages of one series: its history as it was known on different dates."""

import re
from itertools import pairwise

import numpy as np

from sohp.reader import words
from sohp.reader.tables.offers import Offer, Table

STAMP = re.compile(
    r"\d{2,4}[-: ]?[QM]\d\d?|(?:19|20|99)\d\d(?:[-_]?\d\d){1,2}"
    r"|(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*[-_ ]?\d{2,4}",
    re.IGNORECASE,
)


def newest_vintage(table: Table, family: list[Offer]) -> Offer | None:
    """Series whose names differ only in a date are vintages if a title says so, or if they share values."""
    if table.axis is None or len(family) < 2:
        return None
    observations, recency = [], []
    for place, offer in enumerate(family):
        cells, when = table.grid.cells(offer.group.rows, offer.column), table.axis.when[offer.group.rows]
        known, times = cells.has_digit, when.view(np.int64)
        observations.append((cells.hashes() + when.view(np.uint64))[known])
        stamp = [int(number) for number in re.findall(r"\d+", "".join(STAMP.findall(offer.name)))]
        recency.append((times[known].max(), stamp, place))
    titled = any(words.names_release(table.header.names[key]) for key in family[0].group.keys)
    alike = any(np.isin(one, other).mean() > 0.3 for one, other in pairwise(observations))
    return family[max(recency)[2]] if titled or alike else None
