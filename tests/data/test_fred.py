import numpy as np
import pytest

from sohp.analysis import Settings, analyse
from sohp.data import fetcher, fred
from sohp.data.dataset import Order
from sohp.errors import DeadlineError, InputError, NotFoundError, SourceError
from tests.harness.standin import ERROR_PAGE


def load(series_id):
    return fred.load(Order(series_id))


@pytest.mark.parametrize(("heading", "missing"), [("observation_date", ""), ("DATE", ".")])
def test_both_generations_of_file_are_read_with_their_gap(sources, heading, missing):
    rows = f"{heading},UNRATE\n2001-01-01,4.0\n2001-02-01,4.5\n2001-03-01,{missing}\n2001-04-01,5.0\n"
    sources.recorded["UNRATE"] = (200, rows.encode())
    analysis = analyse(Settings("fred", "unrate"))
    assert analysis.title == "US unemployment rate (UNRATE), monthly, 2001"
    np.testing.assert_array_equal(analysis.series.y, [4, 4.5, np.nan, 5])
    assert any("March 2001" in notice.text for notice in analysis.notices)


@pytest.mark.parametrize("file", ["fred_observation_date_gdp.csv", "fred_DATE_dots.csv"])
def test_the_real_files_load(sources, shared, file):
    body = (shared / "files" / file).read_bytes()
    heading, *rows = body.decode().splitlines()
    series_id = heading.split(",")[1]
    sources.recorded[series_id] = (200, body)
    values = [float(cell) for row in rows if (cell := row.split(",")[1]) not in ("", ".")]
    np.testing.assert_array_equal(load(series_id).observed, values)


def test_the_unpublished_month_of_unemployment_keeps_its_place(sources, real_series):
    rates = real_series("us_unrate").rename("UNRATE").rename_axis("observation_date")
    sources.recorded["UNRATE"] = (200, rates.to_csv().encode())
    analysis = analyse(Settings("fred", "UNRATE"))
    october = analysis.table().loc["2025-10-01"]
    assert october.filter(like="_trend").between(3.5, 5).all()
    assert october.filter(like="_cycle").isna().all()
    assert any("October 2025" in notice.text for notice in analysis.notices)


@pytest.mark.parametrize(
    ("reply", "error", "words"),
    [
        ((200, ERROR_PAGE), SourceError, "FRED is down"),
        ((504, ERROR_PAGE), SourceError, "FRED is down"),
        ((200, b""), SourceError, "FRED is down"),
        ((429, b""), SourceError, "limiting requests"),
        ((404, ERROR_PAGE), NotFoundError, "no series “GDPC1”"),
        ((200, b"DATE,OTHER\n2001-01-01,1\n2001-02-01,2\n2001-03-01,3\n"), NotFoundError, "no series"),
    ],
)
def test_a_bad_reply_is_named_and_never_shown_as_data(sources, reply, error, words):
    sources.recorded["GDPC1"] = reply
    with pytest.raises(error, match=words):
        load("GDPC1")


def test_a_hang_ends_at_the_deadline(sources, monkeypatch):
    monkeypatch.setattr(fetcher, "DEADLINE", 0.3)
    sources.behave("hang")
    with pytest.raises(DeadlineError, match="FRED did not answer"):
        load("GDPC1")


@pytest.mark.parametrize("series_id", ["", "GDP&id=X", "real gdp"])
def test_text_that_is_no_id_is_never_asked_for(sources, series_id):
    with pytest.raises(InputError, match="not a FRED series id"):
        load(series_id)
    assert sources.downloads == []
