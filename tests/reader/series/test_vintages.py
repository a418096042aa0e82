import pytest


def triangle(names, order=list):
    """Each vintage adds a quarter, and revises the one before."""
    lines = [["DATE", *order(names)]]
    for row in range(4 + len(names)):
        cells = [f"{row}.{5 + (row == 4 + n)}" if row <= 4 + n else "#N/A" for n in range(len(names))]
        lines.append([f"{1997 + row // 4}:Q{row % 4 + 1}", *order(cells)])
    return "\n".join(map(",".join, lines))


@pytest.mark.parametrize("order", [list, reversed])
@pytest.mark.parametrize(
    "names",
    [
        ["ROUTPUT99Q3", "ROUTPUT99Q4", "ROUTPUT00Q1"],
        ["EMPLOY99M9", "EMPLOY99M12", "EMPLOY00M3"],
        ["GDPC1_19990730", "GDPC1_19991028", "GDPC1_20000128"],
        ["as of Jul-99", "as of Oct-99", "as of Jan-00"],
    ],
    ids=lambda names: names[0],
)
def test_the_newest_vintage_is_read_and_named(read, names, order):
    reading = read(triangle(names, order))
    assert (reading.column, reading.series.count()) == (names[-1], 7)
    assert "vintages" in reading.notices[0]
    oldest = read(triangle(names, order), names[0])
    assert oldest.series.count() == 5
    assert f"the newest is “{names[-1]}”" in oldest.notices[0]


def test_vintages_in_a_long_table(read):
    lines = "".join(
        f"{v},{y},{y - 2000}.{v[-1]}\n" for v in ("2004-01", "2005-02") for y in range(2001, int(v[:4]))
    )
    assert list(read("vintage,year,x\n" + lines).series) == [1.2, 2.2, 3.2, 4.2]


def test_of_spans_of_validity_the_open_one_is_the_newest(read):
    text = (
        "realtime_start,realtime_end,date,value\n"
        "2002-03-01,2003-02-28,2001-01-01,1.1\n2003-03-01,9999-12-31,2001-01-01,1.2\n"
        "2003-03-01,2004-02-29,2002-01-01,2.1\n2004-03-01,9999-12-31,2002-01-01,2.2\n"
        "2004-03-01,9999-12-31,2003-01-01,3.1\n"
    )
    assert list(read(text).series) == [1.2, 2.2, 3.1]


def test_contracts_named_by_their_expiry_are_no_vintages(read):
    reading = read(
        "Date,Oil Mar-24,Oil Jun-24\n2024-01-02,70.5,71.5\n2024-01-03,70.6,71.7\n2024-01-04,,71.9\n"
    )
    assert (reading.column, reading.notices) == (
        "Oil Mar-24",
        ("The file has 2 series; “Oil Mar-24” was read.",),
    )
