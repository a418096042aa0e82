"""Whatever the bytes, the reader yields a series or its own error."""

import gzip
import random

import numpy as np
import pytest

from sohp.errors import InputError
from sohp.reader import read_bytes

SEEDS = [
    "Date,Open,Close\n2020-01-30,1.5,2\n2020-01-31,1.6,3\n2020-02-03,1.7,4\n2020-02-04,1.8,5\n",
    "Titel\n\nDatum;Wert\n01.02.01;1.234,5\n01.03.01;2,5 p\n01.04.01;.\n13.05.01;(3)\nSumme;7\n",
    "Year\tMonth\tDay\tx\n2019\t11\t1\t1\n2019\t12\t1\t2\n2020\t1\t1\t3\n2020\t2\t1\t4\n",
    "Name,Code,2001,2002,2003\nFrance,FRA,1,2,3\nSpain,ESP,4,,6\n",
    ",2019,,2020,\n,Q3,Q4,Q1,Q2\nGDP,1,2,3,4\n",
    "geo,time,value\nFR,2020Q1,1\nDE,2020Q1,2\nFR,2020Q2,3\nDE,2020Q2,4\nFR,2020,5\n",
    "Year Jan Feb Mar\n2019 1 2 3\n2020 4 5\n",
    "A\n,x\n202001,1\n202002,2\n\nB\n,x\n202001,3\n202002,4\n",
    "time,x,,time,y\n1577836800,1,,1577836800,2\n1577923200,2,,1578009600,3\n",
    "x\n1,5\n2,5\n\n4\n",
    "1871.01 4.4\n1871.02 4.5\n1871.1 4.6\n",
]
PIECES = [
    *',;\t \n\r"\0.-:/%(é年',
    *("", "0", "13", "2020", "9" * 30, "1e999", "-1e18", "0000-00-00", "9999-12-31", "31/12/99", "2020-W60"),
    *(
        "Jan",
        "Q5",
        "M13",
        "Date",
        "Year",
        "Close",
        "NA",
        "25:61",
        "2020-01-01 10:00",
        "٣",
        "²",
        "43831",
        "\n\n",
    ),
]


def mutate(choice):
    text = choice.choice(SEEDS)
    for _ in range(choice.randint(1, 5)):
        start = choice.randrange(len(text) + 1)
        other = choice.choice(SEEDS)
        piece = choice.choice(PIECES) if choice.random() < 0.85 else other[choice.randrange(len(other)) :]
        text = text[:start] + piece + text[start + choice.choice([0, 0, 1, 2, 4, 10, 60]) :]
    return text.encode(choice.choice(["utf-8"] * 6 + ["utf-16", "cp1252", "gbk"]), errors="replace")


def check(data, **options):
    """Whether the data gave a series; anything but a sound series or our own error fails."""
    try:
        reading = read_bytes(data, **options)
    except InputError as error:
        assert 10 < len(str(error)) < 500
        return False
    series = reading.series
    assert series.dtype == float and series.notna().any() and not np.isinf(series).any()
    assert series.index.is_unique and series.index.is_monotonic_increasing and not series.index.hasnans
    assert reading.column in reading.columns and len(set(reading.columns)) == len(reading.columns)
    assert read_bytes(data, column=reading.column, **options).series.equals(series)
    return True


@pytest.mark.parametrize("seed", range(4))
def test_mangled_text_gives_a_series_or_our_own_error(seed):
    choice = random.Random(seed)
    options = [{}, {}, {}, {"dates": "mdy"}, {"decimal": "comma"}]
    outcomes = {check(mutate(choice), **choice.choice(options)) for _ in range(100)}
    assert outcomes == {True, False}


def test_mangled_archives_give_a_series_or_our_own_error(zipped):
    choice = random.Random(0)
    outcomes = set()
    for whole in [zipped({"a.csv": SEEDS[0]}), gzip.compress(SEEDS[0].encode())] * 100:
        data = bytearray(whole)
        data[choice.randrange(len(data))] = choice.randrange(256)
        outcomes.add(check(bytes(data)))
    assert outcomes == {True, False}
