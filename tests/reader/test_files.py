"""The library's entry points."""

import pytest

import sohp
from sohp import reader
from sohp.data import files


@pytest.mark.parametrize(
    "name", ["FILE_LIMITS", "PAGE_LIMITS", "ColumnError", "Limits", "Reading", "read_bytes", "read_series"]
)
def test_the_older_import_path_keeps_its_names(name):
    assert getattr(files, name) is getattr(reader, name)


def test_read_series_takes_a_path_and_a_column(tmp_path):
    (tmp_path / "a.csv").write_text("Year,x,y\n2001,1.5,7\n2002,2.5,8\n")
    assert list(sohp.read_series(tmp_path / "a.csv", column="y")) == [7, 8]
