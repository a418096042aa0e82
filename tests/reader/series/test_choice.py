import io

import pytest

from sohp.errors import AmbiguousError, InputError
from sohp.reader import ColumnError, read_bytes, read_series


def table(header):
    width = header.splitlines()[0].count(",")
    return header + "".join(
        f"\n2020-01-0{day}" + "".join(f",{n}.{day}" for n in range(width)) for day in (1, 2, 3)
    )


@pytest.mark.parametrize(
    ("header", "default"),
    [
        ("Date,Open,Close,Adj Close", "Adj Close"),
        ("date,open,close,adjClose", "adjClose"),
        ("Date,Prev Close,Last Price,Close Price", "Close Price"),
        ("Date,Open,Price", "Price"),
        ("<DATE>,<OPEN>,<CLOSE>", "<CLOSE>"),
        ("Datum,Eröffnung,Schlusskurs", "Schlusskurs"),
        ("Date,Ouverture,Clôture", "Clôture"),
        ("Fecha,Apertura,Último", "Último"),
        ("日期,股票代码,开盘价,收盘价", "收盘价"),
        ("Data,Otwarcie,Zamknięcie", "Zamknięcie"),
        ("Date,Open,Close Price adjusted for splits", "Close Price adjusted for splits"),
        ("Date,GDP,Stocks at the close of the year", "GDP"),
        ("Date,GDP,Consumer price index", "GDP"),
        ("Date,NO,ID,Q", "NO"),
        ("Date,10 year,Time deposits", "10 year"),
        ("Price,Open,Open,Close,Close\nTicker,A,B,A,B\nDate,,,,", "Close · A"),
    ],
)
def test_the_default_is_the_close_or_price_or_first_series(read, header, default):
    assert read(table(header)).column == default


def test_an_adjusted_close_that_equals_the_close_is_read_as_the_close(read):
    assert read("Date,Close,Adj Close\n2020-01-01,1,1\n2020-01-02,2,2\n").column == "Close"


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Date,x,x,", ("x", "x (2)", "Column 4")),
        ("Date,x,X,<b>y</b>", ("x", "X", "<b>y</b>")),
        (
            ",France,,Spain,\nDate,GDP,CPI,GDP,CPI",
            ("France · GDP", "France · CPI", "Spain · GDP", "Spain · CPI"),
        ),
    ],
)
def test_every_label_is_unique_and_accepted_back(read, header, labels):
    assert read(table(header)).columns == labels
    for number, label in enumerate(labels):
        series = read(table(header), label).series
        assert (series.name, series.iloc[0]) == (label, number + 0.1)


def test_a_column_passed_over_for_its_spelling_is_announced(read):
    reading = read("Year,GDP,Growth\n2001,1.5 trn,1\n2002,1.6 trn,2\n")
    assert (reading.column, reading.notices) == (
        "Growth",
        ("Skipped “GDP”, whose cells cannot be read as numbers.",),
    )


def test_an_index_of_the_series_is_not_on_offer(zipped):
    index = "Name,Series Start,No. Obs\n" + "".join(f"x,2020-01-0{day},{day}0\n" for day in (1, 2, 3))
    assert read_bytes(zipped({"a.csv": index, "b.csv": table("Date,GDP")})).columns == ("GDP",)


def test_a_ticker_means_its_close(read):
    assert read(table("Price,Open,Open,Close,Close\nTicker,A,B,A,B\nDate,,,,"), "b").column == "Close · B"


@pytest.mark.parametrize(
    ("text", "column", "message", "labels"),
    [
        (table("Date,GDP,CPI"), "GPD", "no series named “GPD”.*“GDP”", ("GDP", "CPI")),
        (table(",A,B\nDate,x,x"), "x", "“x” fits 2 series", ("A · x", "B · x")),
        ("Date,Open,Close\n2020-01-01,1,\n2020-01-02,2,\n", None, "“Close” has no values", ("Open",)),
        ("Date,A,B\n2020-01-01,1,1\n2020-01-02,?!,2\n", None, "row 3", ("A", "B")),
        ("Name,2001,2002,2003\nA,1,2,3\nB,,,\n", "B", "“B” has no values", ("A",)),
    ],
)
def test_a_column_that_cannot_be_read_still_offers_the_others(read, text, column, message, labels):
    with pytest.raises(ColumnError, match=message) as caught:
        read(text, column)
    assert caught.value.columns == labels


def test_read_series_takes_a_path_or_an_open_file(tmp_path):
    path = tmp_path / "named wrongly.xlsx"
    path.write_text(table("Date,GDP"))
    with path.open("rb") as binary, path.open() as text:
        for source in (path, str(path), binary, text):
            series = read_series(source)
            assert (series.name, series.dtype, list(series)) == ("GDP", float, [0.1, 0.2, 0.3])


def test_read_series_warns_of_what_it_assumed():
    with pytest.warns(UserWarning, match="2 series; “GDP” was read"):
        read_series(io.StringIO(table("Date,GDP,CPI")))


def test_read_series_names_the_keyword_that_answers_its_question():
    with pytest.raises(AmbiguousError, match='Pass dates="dmy" or dates="mdy"'):
        read_series(io.StringIO("01/02/2001,1\n01/03/2001,2\n"))


@pytest.mark.parametrize("option", ["dates", "decimal"])
@pytest.mark.parametrize("value", ["ymd", "", "x" * 9999, 5, ["dmy"], {"comma": 1}], ids=lambda v: str(v)[:5])
def test_a_wrong_option_gets_our_own_short_error(read, option, value):
    with pytest.raises(InputError, match=rf"^{option} must be \w+ or \w+, not “.{{0,61}}”\.$"):
        read("1\n2\n", **{option: value})


def test_a_missing_file_gets_a_message(tmp_path):
    with pytest.raises(InputError, match=r"“none\.csv” cannot be opened"):
        read_series(tmp_path / "none.csv")
