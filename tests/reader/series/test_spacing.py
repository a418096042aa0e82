import pandas as pd
import pytest

from sohp.reader import OPTIONS


def table(step, periods=72):
    times = pd.date_range("2024-03-01", periods=periods, freq=step)
    return "time,x\n" + "".join(f"{when},{number}\n" for number, when in enumerate(times))


@pytest.mark.parametrize(
    ("step", "pace"), [("h", "hourly"), ("15min", "about 15 minutes apart"), ("6h", "about 6 hours apart")]
)
def test_several_rows_a_day_are_told_as_what_they_are(read, step, pace):
    reading = read(table(step))
    assert len(reading.series) == 72
    assert pace in reading.notices[0] and pace in str(reading.question)


def test_each_offer_makes_hourly_rows_daily(read):
    remedies = read(table("h")).question.remedies
    assert {name for remedy in remedies for name in remedy.options} <= set(OPTIONS)
    last, mean, total = (read(table("h"), **remedy.options) for remedy in remedies)
    assert list(last.series.index) == list(pd.date_range("2024-03-01", periods=3))
    assert list(last.series) == [23, 47, 71]
    assert list(mean.series) == [11.5, 35.5, 59.5]
    assert list(total.series) == [276, 852, 1428]
    assert last.question is None


def test_a_total_of_a_short_day_is_announced(read):
    assert "fewer rows than usual" in read(table("h", 75), daily="sum").notices[-1]


def test_daily_rows_need_no_answer(read):
    reading = read(table("D"), daily="sum")
    assert (len(reading.series), reading.question, reading.notices) == (72, None, ())
