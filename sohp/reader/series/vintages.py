"""Recognise the vintages of one series: its history as it was known on different dates."""

import re
from itertools import pairwise

import numpy as np

from sohp.reader import words
from sohp.reader.tables.offers import Offer

_MONTH = r"(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*[-_ ]?"
_STAMP = re.compile(rf"(?i)\d{{2,4}}[-: ]?[QM]\d\d?|(?:19|20|99)\d\d(?:[-_]?\d\d){{1,2}}|{_MONTH}\d{{2,4}}")


def newest_vintage(offer: Offer) -> Offer | None:
    """Series whose names differ only in a date are vintages if a title says so, or if they share values."""
    table, stem = offer.table, _STAMP.sub("", offer.name)
    if table.axis and stem != offer.name and stem not in table.vintages:
        family = [other for other in table.listed if _STAMP.sub("", other.name) == stem]
        observations, recency = [], {}
        for place, other in enumerate(family):
            known, times = other.cells.has_digit, table.axis.when[other.group.rows].view(np.int64)
            observations.append((other.cells.hashes().view(np.int64) + times)[known])
            stamp = [int(digits) for digits in re.findall(r"\d+", "".join(_STAMP.findall(other.name)))]
            recency[other] = (times[known].max(), stamp, place)
        titled = len(family) > 1 and any(words.names_release(table.header.names[k]) for k in offer.group.keys)
        alike = any(np.isin(one, other).mean() > 0.3 for one, other in pairwise(observations))
        table.vintages[stem] = max(family, key=recency.__getitem__) if titled or alike else None
    return table.vintages.get(stem)
