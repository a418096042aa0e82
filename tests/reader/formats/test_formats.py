"""Encodings, archives and workbooks, the limits on them, and files of the wrong kind."""

import dataclasses
import datetime
import gzip
import random
import struct
import zipfile

import pytest

from sohp.errors import InputError, LimitError
from sohp.reader import PAGE_LIMITS, read_bytes
from tests.reader.books import ods, xls, xlsx

CLEAN = {"2020-01-31": 1.234, "2020-02-29": None, "2020-03-31": 2500.0}
CSV = "Date,{}\n2020-01-31,1.234\n2020-02-29,\n2020-03-31,2500\n"
DATA = CSV.format("GDP").encode()
SHEET = [["Output"], [], ["Date", "GDP"], *([datetime.date.fromisoformat(d), v] for d, v in CLEAN.items())]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[(code, "Größe €") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "Größe"),
        ("cp1252", "Prix en € corrigé"),
        ("gbk", "收盘"),
        ("gbk", "GDP增长"),
        ("cp1251", "Валовой внутренний продукт"),
    ],
)
def test_each_encoding_and_line_end_gives_the_clean_result(pairs, encoding, name, end):
    reading = read_bytes(CSV.format(name).replace("\n", end).encode(encoding))
    assert (reading.column, pairs(reading)) == (name, CLEAN)


@pytest.mark.parametrize("note", ['"a, b"', '"two\r\nlines"', '"say ""so""\nagain"', '5" disk', ' "a, b"'])
def test_quoted_cells_stay_whole_throughout_a_long_file(note):
    rows = "".join(
        f"{year}-{month:02},{note},{year}.5\r\n" for year in range(1000, 2200) for month in range(1, 13)
    )
    series = read_bytes(f"Date,Note,x\r\n{rows}".encode()).series
    assert len(series) == 1200 * 12
    assert (series == series.index.year + 0.5).all()


def test_one_stray_byte_does_not_garble_a_utf8_file(pairs):
    reading = read_bytes(b"Title \xff\n" + CSV.format("国内生产总值").encode())
    assert (reading.column, pairs(reading)) == ("国内生产总值", CLEAN)


def test_a_stray_byte_that_splits_a_series_is_announced():
    data = ("Country,Year,x\n" + "".join(f"Côte,{y},1.5\nMali,{y},2.5\n" for y in range(2001, 2009))).encode()
    assert "damaged character" in read_bytes(data.replace(b"te,2001", b"t\xff,2001")).notices[0]


def test_a_legacy_character_late_in_a_long_file_is_decoded():
    rows = "".join(f"{number}\r\n" for number in range(60_000))
    reading = read_bytes(f"x\r\n{rows}5 €\r\n".encode("cp1252"))
    assert list(reading.series) == [*range(60_000), 5]


@pytest.mark.parametrize("build", [xlsx, xls, ods])
def test_data_on_a_later_sheet_gives_the_clean_result(pairs, zipped, build):
    data = build({"Empty": [], "About": [["Made", datetime.date(2021, 5, 4)], ["Version", 2]], "Data": SHEET})
    for content in (data, zipped({"folder/book": data, "notes.pdf": b"%PDF-1.4"})):
        reading = read_bytes(content, "wrong.csv")
        assert (reading.columns, pairs(reading)) == (("GDP",), CLEAN)


@pytest.mark.parametrize("build", [xlsx, xls, ods])
def test_a_bad_cell_in_a_workbook_is_reported_with_its_sheet_and_row(build):
    with pytest.raises(InputError, match="“oops” in row 5 of “Data”"):
        read_bytes(build({"Data": [[], [], [None, 2001, 1.5], [None, 2002, 2.5], [None, 2003, "oops"]]}))


def test_true_numbers_in_a_workbook_are_never_taken_for_thousands():
    assert list(read_bytes(xlsx({"A": [[2001, 1.234], [2002, 2.345]]})).series) == [1.234, 2.345]


def test_every_sheet_is_offered_and_the_finest_is_the_default(pairs):
    data = xlsx({"Annual": [["Year", "GDP"], [2001, 1], [2002, 2], [2003, 3]], "Monthly": SHEET})
    assert read_bytes(data).columns == ("Annual · GDP", "Monthly · GDP")
    assert pairs(read_bytes(data)) == CLEAN
    assert list(read_bytes(data, column="annual").series) == [1, 2, 3]


def test_a_sheet_of_numbers_whose_dates_were_not_understood_is_announced():
    data = xlsx({"Main": [[f"spring {year}", 1.5] for year in range(2001, 2020)], "Side": SHEET})
    assert read_bytes(data).notices == ("Skipped “Main”, where no dates were found.",)


def test_archives_give_the_clean_result(pairs, zipped):
    members = {"readme.txt": "Made in 2021.\nSee the site.", "__MACOSX/._a.csv": b"\0\5\26\7", "a.csv": DATA}
    assert pairs(read_bytes(zipped(members))) == pairs(read_bytes(gzip.compress(DATA))) == CLEAN
    assert read_bytes(zipped({"a.csv": DATA, "b.csv": DATA})).columns == ("a.csv · GDP", "b.csv · GDP")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b" \n\n\n", "is empty"),
        (b"Date,GDP\n", "no column of numbers"),
        (b"Date,GDP\n2020-01-01,.\n2020-02-01,.\n", "no column of numbers"),
        (b"Some words.\nAnd more words.\n", "no column of numbers"),
        (b"\n<!DOCTYPE html><html><body>504</body></html>", "web page"),
        ("<html><table>".encode("utf-8-sig"), "web page"),
        (b'<?xml version="1.0"?><error/>', "XML"),
        (b'{"error": 1}', "JSON"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n", "image"),
        (random.Random(0).randbytes(2000), "binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        (gzip.compress(DATA)[:-9], "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged workbook"),
        (b'Date,x,note\n2020-01-01,1,"open\n2020-01-02,2,\n', "quotation mark in row 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_of_the_wrong_kind_is_told_what_it_seems_to_be(data, message):
    with pytest.raises(InputError, match=message):
        read_bytes(data, "data.csv")


def test_archives_of_the_wrong_kind_are_refused(zipped):
    for data, message in (
        (zipped({}), "empty archive"),
        (zipped({"inner.zip": zipped({"a.csv": DATA})}), "archive inside an archive"),
        (zipped({"word/document.xml": "<w/>"}), "Word document"),
        (zipped({"a.csv": DATA}, zipfile.ZIP_BZIP2), "compression method"),
    ):
        with pytest.raises(InputError, match=message):
            read_bytes(data)


def test_a_zip_that_understates_its_size_is_refused(zipped):
    data = bytearray(zipped({"a.csv": DATA * 1000}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, len(DATA))
    with pytest.raises(InputError, match="damaged"):
        read_bytes(bytes(data))


@pytest.mark.parametrize(
    ("limit", "bound", "message"),
    [
        ("file_bytes", 100, "larger than the limit of 100 bytes"),
        ("unpacked_bytes", 50, "unpacks to more than the limit of 50 bytes"),
        ("observations", 2, "limit of 2 observations"),
        ("rows", 3, "limit of 3 rows"),
        ("cells", 5, "limit of 5 cells"),
        ("text_bytes", 20, "limit of 20 bytes of text"),
        ("series", 1, "limit of 1 series"),
        ("tables", 1, "limit of 1 sheets"),
        ("seconds", 0, "limit of 0 seconds to read"),
        ("members", 1, "limit of 1 members"),
    ],
)
def test_each_limit_is_named_when_it_is_passed(zipped, limit, bound, message):
    limits = dataclasses.replace(PAGE_LIMITS, **{limit: bound})
    for data in (zipped({"a.csv": DATA, "b.csv": DATA}), xlsx({"A": SHEET, "B": SHEET})):
        with pytest.raises(LimitError, match=message):
            read_bytes(data, limits=limits)


def test_the_page_takes_250_000_observations_and_no_more():
    assert len(read_bytes(b"x\n" + b"1.5\n" * 250_000).series) == 250_000
    with pytest.raises(LimitError, match="250,000 observations"):
        read_bytes(b"x\n" + b"1.5\n" * 250_001)


@pytest.mark.parametrize("filler", [b",", b'"\n",'])
def test_a_row_without_end_is_refused(filler):
    with pytest.raises(LimitError, match="row of the file is longer than the limit of 1 MB"):
        read_bytes(DATA + filler * 2_000_000)


def test_a_workbook_that_would_fill_the_memory_is_refused():
    for data in (xlsx({"A": SHEET}, [(1_048_575, 16_383, 1)]), ods({"A": [[1.5]]}, repeat=9000)):
        with pytest.raises(LimitError, match="limit of"):
            read_bytes(data)


def test_a_sheet_is_limited_by_its_rows_of_numbers_alone():
    data = xlsx({"A": [[], *SHEET]})
    assert len(read_bytes(data, limits=dataclasses.replace(PAGE_LIMITS, sheet_rows=2)).series) == 3
    with pytest.raises(LimitError, match="limit of 1 rows of observations"):
        read_bytes(data, limits=dataclasses.replace(PAGE_LIMITS, sheet_rows=1))


def test_a_workbook_past_its_deadline_is_refused():
    with pytest.raises(LimitError, match="limit of 0 seconds"):
        read_bytes(xlsx({"A": SHEET}), limits=dataclasses.replace(PAGE_LIMITS, workbook_seconds=0))


@pytest.mark.parametrize("build", [xlsx, xls])
def test_a_damaged_workbook_gives_a_series_or_our_own_error(build):
    choice = random.Random(1)
    for _ in range(6):
        data = bytearray(build({"A": SHEET}))
        for _ in range(20):
            data[choice.randrange(8, len(data))] = choice.randrange(256)
        try:
            assert read_bytes(bytes(data)).series.notna().any()
        except InputError as error:
            assert str(error).endswith(".")
